package dev.sigscan.internal.filetype;

/** Knows a tar file with no magic number by the checksum of its first header. */
public final class TarHeader {
  private static final int SIZE = 512;
  private static final int CHECKSUM_AT = 148;
  private static final int CHECKSUM_SIZE = 8;

  private TarHeader() {}

  /** The head has one character a byte. */
  public static boolean starts(String head) {
    if (head.length() < SIZE || !Character.isDigit(head.charAt(CHECKSUM_AT + 4))) {
      return false;
    }
    int sum = 0;
    for (int at = 0; at < SIZE; at++) {
      sum += at >= CHECKSUM_AT && at < CHECKSUM_AT + CHECKSUM_SIZE ? ' ' : head.charAt(at);
    }
    String stored = head.substring(CHECKSUM_AT, CHECKSUM_AT + CHECKSUM_SIZE).trim();
    String expected = Integer.toOctalString(sum);
    return stored.endsWith(expected)
        && stored.equals("0".repeat(stored.length() - expected.length()) + expected);
  }
}
