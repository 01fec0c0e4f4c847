package dev.sigscan.internal.format.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads the headers of little-endian formats. */
public final class Fields {
  private Fields() {}

  public static ByteBuffer read(Content content, long position, int length) throws IOException {
    byte[] bytes = content.bytes(position, length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static long unsigned(ByteBuffer header, int at) {
    return Integer.toUnsignedLong(header.getInt(at));
  }

  /** Text up to a zero byte, one character a byte. */
  public static String text(Content content, long position, int longest) throws IOException {
    String text = new String(content.bytes(position, longest), ISO_8859_1);
    int end = text.indexOf(0);
    if (end < 0) {
      throw new DamageException("a name has no end");
    }
    return text.substring(0, end);
  }
}
