package dev.sigscan.internal.store;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Bytes that grow at their end. Numbers take seven bits a byte. */
public final class VarintBuffer {
  private byte[] bytes = new byte[256];
  private int size;

  public int size() {
    return size;
  }

  public void add(long number) {
    makeRoom(10);
    long rest = number << 1 ^ number >> 63;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  /** Adds the length too. */
  public void add(byte[] more) {
    add(more.length);
    makeRoom(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
  }

  public void truncate(int length) {
    size = length;
  }

  /** A view that holds until the next change. */
  public ByteBuffer view(int from, int to) {
    return ByteBuffer.wrap(bytes, from, to - from);
  }

  public ByteBuffer toBuffer() {
    return ByteBuffer.wrap(bytes, 0, size).slice();
  }

  public static long number(ByteBuffer in) {
    long bits = 0;
    for (int shift = 0, next = -1; next < 0; shift += 7) {
      next = in.get();
      bits |= (next & 0x7fL) << shift;
    }
    return bits >>> 1 ^ -(bits & 1);
  }

  public static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[(int) number(in)];
    in.get(bytes);
    return bytes;
  }

  private void makeRoom(int more) {
    if (bytes.length - size < more) {
      bytes =
          Arrays.copyOf(
              bytes,
              (int) Math.min(Integer.MAX_VALUE - 8, (long) size + Math.max(size / 2, more) + 256));
    }
  }
}
