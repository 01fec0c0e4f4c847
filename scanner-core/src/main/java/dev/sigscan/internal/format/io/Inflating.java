package dev.sigscan.internal.format.io;

import dev.sigscan.internal.format.DamageException;
import java.io.IOException;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Raw Deflate data. At its end the cursor stands just after it. */
public final class Inflating extends BlockStream {
  private final Inflater inflater;
  private final Cursor in;
  private @Nullable IOException failure;

  /** The inflater is reset, so that one serves a whole archive. */
  public Inflating(Inflater inflater, Cursor in) {
    this.inflater = inflater;
    this.in = in;
    inflater.reset();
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
      failure = new DamageException("bad Deflate data: " + e.getMessage(), e);
      return (int) (inflater.getBytesWritten() - before);
    }
  }
}
