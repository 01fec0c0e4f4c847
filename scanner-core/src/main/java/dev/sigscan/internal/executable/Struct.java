package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A fixed-size structure from a file, with unsigned fields. */
public record Struct(ByteBuffer bytes) {
  static Struct read(Content content, long position, int size, ByteOrder order)
      throws IOException, BrokenHeaderException {
    byte[] bytes = content.bytes(position, size);
    require(bytes.length == size, "a structure lies outside the file");
    return new Struct(ByteBuffer.wrap(bytes).order(order));
  }

  /** Reads a little-endian structure. */
  static Struct read(Content content, long position, int size)
      throws IOException, BrokenHeaderException {
    return read(content, position, size, ByteOrder.LITTLE_ENDIAN);
  }

  public int u8(int at) {
    return Byte.toUnsignedInt(bytes.get(at));
  }

  public int u16(int at) {
    return Short.toUnsignedInt(bytes.getShort(at));
  }

  public long u32(int at) {
    return Integer.toUnsignedLong(bytes.getInt(at));
  }

  /** A field of 8 bytes if {@code wide}, else of 4. */
  public long word(int at, boolean wide) {
    return wide ? bytes.getLong(at) : u32(at);
  }
}
