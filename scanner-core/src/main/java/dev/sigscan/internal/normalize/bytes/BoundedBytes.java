package dev.sigscan.internal.normalize.bytes;

import dev.sigscan.internal.content.Ascii;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing array of bytes that ignores whatever is added beyond its limit. */
public final class BoundedBytes {
  private final int limit;
  private byte[] bytes = new byte[64];
  private int length;

  public BoundedBytes(int limit) {
    this.limit = limit;
  }

  public byte[] array() {
    return bytes;
  }

  public int length() {
    return length;
  }

  public boolean isFull() {
    return length == limit;
  }

  public void clear() {
    length = 0;
  }

  public void truncate(int newLength) {
    length = newLength;
  }

  public void add(int c) {
    if (length < limit) {
      reserve(1);
      bytes[length++] = (byte) c;
    }
  }

  public void add(byte[] source, int from, int to) {
    int count = Math.min(to - from, limit - length);
    reserve(count);
    System.arraycopy(source, from, bytes, length, count);
    length += count;
  }

  /** Adds a UTF-16 unit in UTF-8, with 1 in place of 0 as clamscan has it. */
  public void addUnit(int unit) {
    if (unit < 0x80) {
      add(Math.max(1, unit));
      return;
    }
    if (unit < 0x800) {
      add(0xc0 | (unit >> 6));
    } else {
      add(0xe0 | (unit >> 12));
      add(0x80 | ((unit >> 6) & 0x3f));
    }
    add(0x80 | (unit & 0x3f));
  }

  public boolean is(String word) {
    return length == word.length() && has(0, word);
  }

  /** Whether the word stands at an index. */
  public boolean has(int index, String word) {
    if (index + word.length() > length) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      if (bytes[index + i] != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  public void toLowerCase() {
    for (int i = 0; i < length; i++) {
      bytes[i] = Ascii.LOWER[bytes[i] & 0xff];
    }
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, StandardCharsets.ISO_8859_1);
  }

  private void reserve(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.min(limit, Math.max(length + count, 2 * bytes.length)));
    }
  }
}
