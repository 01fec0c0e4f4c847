package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.io.ArrayReadStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** One OpenPGP packet (RFC 9580, section 4), as a stream of its body. */
final class PgpPacket extends ArrayReadStream {
  static final int PUBLIC_KEY_SESSION = 1;
  static final int SIGNATURE = 2;
  static final int PASSWORD_SESSION = 3;
  static final int ONE_PASS_SIGNATURE = 4;
  static final int COMPRESSED = 8;
  static final int ENCRYPTED = 9;
  static final int MARKER = 10;
  static final int LITERAL = 11;
  static final int PROTECTED = 18;
  static final int AEAD = 20;

  private final InputStream in;
  private final int tag;
  private long left;
  private boolean partial;
  private boolean endsWithInput;

  private PgpPacket(InputStream in, int first) throws IOException {
    this.in = in;
    tag = tagOf(first);
    if (isNewFormat(first)) {
      readLength();
    } else {
      endsWithInput = (first & 3) == 3;
      left = endsWithInput ? Long.MAX_VALUE : number(1 << (first & 3));
    }
  }

  /** Null at the end, and where something else than a packet follows. */
  static @Nullable PgpPacket next(InputStream in) throws IOException {
    int first = in.read();
    return first < 0x80 ? null : new PgpPacket(in, first);
  }

  /** The tag in a packet's first byte. */
  static int tagOf(int first) {
    return isNewFormat(first) ? first & 0x3f : (first >> 2) & 0xf;
  }

  /** The size of the header that starts with these two bytes. */
  static int headerSize(int first, int second) {
    if (isNewFormat(first)) {
      return second == 255 ? 6 : second >= 192 && second < 224 ? 3 : 2;
    }
    return (first & 3) == 3 ? 1 : 1 + (1 << (first & 3));
  }

  private static boolean isNewFormat(int first) {
    return (first & 0x40) != 0;
  }

  int tag() {
    return tag;
  }

  boolean endsWithInput() {
    return endsWithInput;
  }

  /** The next byte of the body, which must have one. */
  int take() throws IOException {
    int value = read();
    if (value < 0) {
      throw new EOFException();
    }
    return value;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (left == 0 && partial) {
      readLength();
    }
    if (length == 0 || left == 0) {
      return length == 0 ? 0 : -1;
    }
    int count = in.read(into, offset, (int) Math.min(length, left));
    if (count < 0 && !endsWithInput) {
      throw new EOFException();
    }
    left -= Math.max(0, count);
    return count;
  }

  private void readLength() throws IOException {
    int first = (int) number(1);
    partial = first >= 224 && first < 255;
    if (first < 192) {
      left = first;
    } else if (first < 224) {
      left = ((first - 192) << 8) + number(1) + 192;
    } else {
      left = partial ? 1L << (first & 31) : number(4);
    }
  }

  private long number(int size) throws IOException {
    long value = 0;
    for (int i = 0; i < size; i++) {
      int digit = in.read();
      if (digit < 0) {
        throw new EOFException();
      }
      value = value << 8 | digit;
    }
    return value;
  }
}
