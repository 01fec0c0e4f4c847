package dev.sigscan.internal.format.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** A stream of exactly the next so many bytes of another. It throws if that one ends sooner. */
public final class FixedLengthStream extends ArrayReadStream {
  private final InputStream in;
  private long left;

  public FixedLengthStream(InputStream in, long length) {
    this.in = in;
    left = length;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (left <= 0) {
      return -1;
    }
    int count = in.read(into, offset, (int) Math.min(length, left));
    if (count < 0) {
      throw new EOFException();
    }
    left -= count;
    return count;
  }
}
