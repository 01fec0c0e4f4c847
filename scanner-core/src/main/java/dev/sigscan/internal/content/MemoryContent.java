package dev.sigscan.internal.content;

import java.util.Objects;

/** The first {@code size} bytes of an array. */
final class MemoryContent implements Content {
  private final byte[] bytes;
  private final int size;

  MemoryContent(byte[] bytes, int size) {
    this.bytes = bytes;
    this.size = size;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) {
    Objects.checkFromIndexSize(position, length, size);
    System.arraycopy(bytes, (int) position, into, offset, length);
  }
}
