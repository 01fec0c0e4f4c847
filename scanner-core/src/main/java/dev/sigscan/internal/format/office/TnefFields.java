package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads a content from start to end, with little-endian numbers. */
final class TnefFields {
  private final Content content;
  private long position;

  TnefFields(Content content) {
    this.content = content;
  }

  long left() {
    return content.size() - position;
  }

  Content take(long length) throws EOFException {
    if (length > left()) {
      throw new EOFException();
    }
    position += length;
    return content.slice(position - length, length);
  }

  /** An unsigned number of four bytes. */
  long number() throws IOException {
    return Integer.toUnsignedLong(
        ByteBuffer.wrap(take(4).bytes(0, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt());
  }

  /** Bytes that follow their length, and are padded to a multiple of four. */
  Content sized() throws IOException {
    Content value = take(number());
    take(Math.min(-value.size() & 3, left()));
    return value;
  }
}
