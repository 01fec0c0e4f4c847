package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.io.Cursor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipException;

/** What a local header or the central directory says of a ZIP member (PKWARE's APPNOTE). */
record ZipRecord(
    String name, int flags, int method, int crc, long packedSize, long size, long offset) {
  static final int LOCAL = 0x04034b50;
  static final int CENTRAL = 0x02014b50;
  static final int DESCRIPTOR = 0x08074b50;
  static final int LOCAL_SIZE = 30;

  private static final int CENTRAL_SIZE = 46;
  private static final int AES = 99;
  private static final long IN_ZIP64 = 0xffffffffL;

  /** Reads a local header, and leaves the cursor at the data. */
  static ZipRecord local(Cursor in) throws IOException {
    long offset = in.position();
    ByteBuffer header = in.take(LOCAL_SIZE);
    if (header.getInt(0) != LOCAL) {
      throw new ZipException("the local header is missing");
    }
    return read(in, header, 6, offset);
  }

  static ZipRecord central(Cursor in) throws IOException {
    ByteBuffer header = in.take(CENTRAL_SIZE);
    if (header.getInt(0) != CENTRAL) {
      throw new ZipException("the central directory is corrupt");
    }
    ZipRecord record = read(in, header, 8, unsigned(header, 42));
    in.seek(in.position() + header.getChar(32));
    return record;
  }

  /** Both headers have the same fields from the flags on. */
  private static ZipRecord read(Cursor in, ByteBuffer header, int flagsAt, long offset)
      throws IOException {
    byte[] name = in.take(header.getChar(flagsAt + 20)).array();
    ByteBuffer zip64 = zip64Field(in.take(header.getChar(flagsAt + 22)));
    long size = widen(unsigned(header, flagsAt + 16), zip64);
    long packedSize = widen(unsigned(header, flagsAt + 12), zip64);
    return new ZipRecord(
        new String(name, StandardCharsets.UTF_8),
        header.getChar(flagsAt),
        header.getChar(flagsAt + 2),
        header.getInt(flagsAt + 8),
        packedSize,
        size,
        widen(offset, zip64));
  }

  private static ByteBuffer zip64Field(ByteBuffer extra) {
    while (extra.remaining() >= 4) {
      int id = extra.getChar();
      int end = Math.min(extra.getChar() + extra.position(), extra.limit());
      if (id == 1) {
        return extra.limit(end);
      }
      extra.position(end);
    }
    return extra;
  }

  private static long widen(long value, ByteBuffer zip64) {
    return value == IN_ZIP64 && zip64.remaining() >= 8 ? zip64.getLong() & Long.MAX_VALUE : value;
  }

  static long unsigned(ByteBuffer fields, int at) {
    return Integer.toUnsignedLong(fields.getInt(at));
  }

  boolean isEncrypted() {
    return (flags & 1) != 0 || method == AES;
  }

  boolean hasDescriptor() {
    return (flags & 8) != 0;
  }

  ZipRecord measured(int actualCrc, long actualPackedSize, long actualSize) {
    return new ZipRecord(name, flags, method, actualCrc, actualPackedSize, actualSize, offset);
  }

  Member member() {
    return new Member(name, packedSize, size, Integer.toUnsignedLong(crc));
  }
}
