package dev.sigscan.internal.format.archive.sevenzip;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;

/**
 * Reads the numbers and bit sets of a 7z header. Every count is checked against the bytes that are
 * left.
 */
final class SevenZipHeaderInput {
  /** No more of anything than a scan has members by default. */
  private static final int MOST = 1 << 21;

  private final ByteBuffer bytes;

  SevenZipHeaderInput(ByteBuffer bytes) {
    this.bytes = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  static void require(boolean sound) throws DamageException {
    if (!sound) {
      throw new DamageException("the 7z header is corrupt");
    }
  }

  int next() throws DamageException {
    require(bytes.hasRemaining());
    return bytes.get() & 0xff;
  }

  /** Passes the next byte if it is this tag. */
  boolean consume(int tag) {
    boolean has = bytes.hasRemaining() && bytes.get(bytes.position()) == tag;
    bytes.position(bytes.position() + (has ? 1 : 0));
    return has;
  }

  /**
   * The first byte's leading ones tell how many bytes follow, and its other bits are the highest.
   */
  long number() throws DamageException {
    int first = next();
    long value = 0;
    int count = 0;
    for (; count < 8 && (first & 0x80 >> count) != 0; count++) {
      value |= (long) next() << (8 * count);
    }
    value |= count < 8 ? (long) (first & 0x7f >> count) << (8 * count) : 0;
    require(value >= 0);
    return value;
  }

  /** A count of things of which the rest of the header holds at most so many in a byte. */
  int count(int perByte) throws IOException {
    return checked(number(), (long) perByte * bytes.remaining() + 1);
  }

  static int checked(long count, long possible) throws IOException {
    require(count <= possible);
    if (count > MOST) {
      throw new LimitException(ProblemCode.MEMBER_LIMIT, "more than " + MOST + " members");
    }
    return (int) count;
  }

  long remaining() {
    return bytes.remaining();
  }

  ByteBuffer take(long length) throws DamageException {
    require(length <= bytes.remaining());
    ByteBuffer part = bytes.slice(bytes.position(), (int) length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.position() + (int) length);
    return part;
  }

  /** The highest bit of a byte comes first. */
  BitSet bits(int count) throws DamageException {
    ByteBuffer packed = take((count + 7) / 8);
    BitSet bits = new BitSet();
    for (int i = 0; i < count; i++) {
      bits.set(i, (packed.get(i / 8) & 0x80 >> i % 8) != 0);
    }
    return bits;
  }

  /** Each is a CRC-32 or {@link MemberInfo#UNKNOWN}. */
  long[] checksums(int count) throws DamageException {
    BitSet defined = next() == 0 ? bits(count) : null;
    ByteBuffer values = take(4L * (defined == null ? count : defined.cardinality()));
    long[] checksums = new long[count];
    for (int i = 0; i < count; i++) {
      checksums[i] =
          defined == null || defined.get(i)
              ? Integer.toUnsignedLong(values.getInt())
              : MemberInfo.UNKNOWN;
    }
    return checksums;
  }
}
