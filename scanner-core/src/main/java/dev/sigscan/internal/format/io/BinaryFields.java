package dev.sigscan.internal.format.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;

/** Reads headers, names and ranges at given positions of a content. Numbers are little-endian. */
public final class BinaryFields {
  private BinaryFields() {}

  public static ByteBuffer read(Content content, long position, int length) throws IOException {
    ByteBuffer bytes = readUpTo(content, position, length);
    if (bytes.limit() < length) {
      throw new EOFException();
    }
    return bytes;
  }

  /** As {@link #read}, with fewer bytes where the content ends. */
  public static ByteBuffer readUpTo(Content content, long position, int length) throws IOException {
    return ByteBuffer.wrap(content.bytes(position, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** A view of as much of a range as the content has, since a header may promise more. */
  public static Content sliceUpTo(Content content, long position, long length) {
    long start = Math.min(position, content.size());
    return content.slice(start, Math.min(length, content.size() - start));
  }

  /** Decodes a name in UTF-8 that was read as one character a byte. */
  public static String utf8(String latin1) {
    return new String(latin1.getBytes(ISO_8859_1), UTF_8);
  }

  /** The checksum of the remaining bytes, which stay unread. */
  public static long crc32(ByteBuffer bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes.duplicate());
    return crc.getValue();
  }

  public static long unsigned(ByteBuffer header, int at) {
    return Integer.toUnsignedLong(header.getInt(at));
  }

  /** Text up to a zero byte, one character a byte. */
  public static String text(Content content, long position, int longest) throws IOException {
    String text = content.latin1(position, longest);
    int end = text.indexOf(0);
    if (end < 0) {
      throw new DamageException("a name has no end");
    }
    return text.substring(0, end);
  }
}
