package dev.sigscan.internal.content;

import java.io.IOException;
import java.util.Objects;

/** A range of another content. */
record Slice(Content whole, long start, long size) implements Content {
  Slice {
    Objects.checkFromIndexSize(start, size, whole.size());
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(position, length, size);
    whole.read(start + position, into, offset, length);
  }
}
