package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.io.ArrayReadStream;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.InflateStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.Inflater;

/**
 * A stream that decompresses raw Deflate data of a stated size. It accepts a missing end, since
 * Office may leave the data unfinished once it has written that much.
 */
public final class SizedInflateStream extends ArrayReadStream {
  private final Inflater inflater = new Inflater(true);

  private final InflateStream in;
  private long left;

  /** What goes beyond the size is given too. */
  public SizedInflateStream(Content deflated, long size) {
    in = new InflateStream(inflater, new ContentCursor(deflated));
    left = size;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      int count = in.read(into, offset, length);
      left -= Math.max(0, count);
      return count;
    } catch (EOFException | DamageException e) {
      if (left > 0) {
        throw e;
      }
      return -1;
    }
  }

  /** How much of the Deflate data has been read. */
  public long consumed() {
    return inflater.getBytesRead();
  }

  @Override
  public void close() {
    inflater.end();
  }
}
