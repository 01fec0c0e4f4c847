package dev.sigscan.internal.format.io;

import dev.sigscan.internal.format.DamageException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * A stream that decompresses raw Deflate data. At its end, its input stands just after that data.
 */
public final class InflateStream extends ArrayReadStream {
  private final Inflater inflater;
  private final ContentCursor in;
  private @Nullable IOException failure;

  /** The inflater is reset, so that one serves a whole archive. */
  public InflateStream(Inflater inflater, ContentCursor in) {
    this.inflater = inflater;
    this.in = in;
    inflater.reset();
  }

  /** Inflates one stream with an inflater of its own. */
  public static void copy(ContentCursor in, OutputStream out) throws IOException {
    copy(in, out, new byte[0]);
  }

  /**
   * As {@link #copy(ContentCursor, OutputStream)}, with the bytes that count as coming before the
   * data.
   */
  public static void copy(ContentCursor in, OutputStream out, byte[] dictionary)
      throws IOException {
    Inflater inflater = new Inflater(true);
    try {
      InflateStream data = new InflateStream(inflater, in);
      inflater.setDictionary(dictionary);
      data.transferTo(out);
    } finally {
      inflater.end();
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    long before = inflater.getBytesWritten();
    try {
      while (!inflater.finished()) {
        int count = inflater.inflate(into, offset, length);
        if (inflater.finished()) {
          in.seek(in.position() - inflater.getRemaining());
        } else if (count == 0 && inflater.needsInput()) {
          in.feed(inflater);
        }
        if (count > 0 || length == 0) {
          return count;
        }
      }
      return -1;
    } catch (DataFormatException e) {
      // What came before the fault is still scanned.
      failure = new DamageException("the Deflate data is corrupt", e);
      in.seek(in.position() - inflater.getRemaining());
      return (int) (inflater.getBytesWritten() - before);
    }
  }
}
