package dev.sigscan.internal.index.gate;

/** Finds repetition in a byte string, in linear time. */
public final class ZFunction {
  private ZFunction() {}

  /** The least shift under which the string agrees with itself; its length if there is none. */
  public static int shortestPeriod(byte[] bytes) {
    int[] z = new int[bytes.length];
    for (int i = 1, left = 0, right = 0; i < bytes.length; i++) {
      z[i] = i < right ? Math.min(right - i, z[i - left]) : 0;
      while (i + z[i] < bytes.length && bytes[z[i]] == bytes[i + z[i]]) {
        z[i]++;
      }
      if (i + z[i] == bytes.length) {
        return i;
      }
      if (i + z[i] > right) {
        left = i;
        right = i + z[i];
      }
    }
    return bytes.length;
  }
}
