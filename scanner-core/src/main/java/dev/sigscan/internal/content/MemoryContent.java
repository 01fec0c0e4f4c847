package dev.sigscan.internal.content;

import java.util.Objects;

/** All of an array. */
final class MemoryContent implements Content {
  private final byte[] bytes;

  MemoryContent(byte[] bytes) {
    this.bytes = bytes;
  }

  @Override
  public long size() {
    return bytes.length;
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) {
    Objects.checkFromIndexSize(position, length, bytes.length);
    System.arraycopy(bytes, (int) position, into, offset, length);
  }
}
