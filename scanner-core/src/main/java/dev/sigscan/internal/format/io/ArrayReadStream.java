package dev.sigscan.internal.format.io;

import java.io.IOException;
import java.io.InputStream;

/** An input stream whose subclasses implement only the reading of arrays. */
public abstract class ArrayReadStream extends InputStream {
  @Override
  public abstract int read(byte[] into, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xff : -1;
  }
}
