package dev.sigscan.internal.format.io;

import dev.sigscan.internal.format.DamageException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;

/** Checks a CRC-32 at the end of a stream. */
public final class Verified extends BlockStream {
  /** Asked at the end, since the value may follow the data. */
  @FunctionalInterface
  public interface Expected {
    int crc() throws IOException;
  }

  private final InputStream in;
  private final Expected expected;
  private final CRC32 crc = new CRC32();

  public Verified(InputStream in, Expected expected) {
    this.in = in;
    this.expected = expected;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = in.read(into, offset, length);
    if (count >= 0) {
      crc.update(into, offset, count);
    } else if ((int) crc.getValue() != expected.crc()) {
      throw new DamageException("the CRC does not match the data");
    }
    return count;
  }
}
