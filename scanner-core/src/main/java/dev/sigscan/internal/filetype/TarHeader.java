package dev.sigscan.internal.filetype;

import java.nio.charset.StandardCharsets;

/** Knows a tar file with no magic number by the checksum of its first header. */
final class TarHeader {
  private static final int SIZE = 512;
  private static final int CHECKSUM_AT = 148;
  private static final int CHECKSUM_SIZE = 8;

  private TarHeader() {}

  static boolean starts(byte[] head) {
    if (head.length < SIZE) {
      return false;
    }
    int sum = 0;
    for (int at = 0; at < SIZE; at++) {
      sum += at >= CHECKSUM_AT && at < CHECKSUM_AT + CHECKSUM_SIZE ? ' ' : head[at] & 0xff;
    }
    String stored =
        new String(head, CHECKSUM_AT, CHECKSUM_SIZE, StandardCharsets.ISO_8859_1).trim();
    String expected = Integer.toOctalString(sum);
    return stored.endsWith(expected)
        && stored.equals("0".repeat(stored.length() - expected.length()) + expected);
  }
}
