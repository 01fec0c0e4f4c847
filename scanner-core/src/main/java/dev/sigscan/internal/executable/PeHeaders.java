package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import java.io.IOException;

/** The COFF and optional headers of a PE32 or PE32+ file. */
final class PeHeaders {
  static final int EXPORTS = 0;
  static final int IMPORTS = 1;
  static final int RESOURCES = 2;
  static final int CERTIFICATES = 4;
  static final int DEBUG = 6;
  static final int DELAYED_IMPORTS = 13;
  private static final int WIDE_MAGIC = 0x20b;
  private static final int COFF_SIZE = 24;

  private final Struct coff;
  private final Struct optional;
  private final long optionalOffset;
  private final int directoryCount;

  private PeHeaders(Content content, boolean strict) throws IOException, BrokenHeaderException {
    Struct dos = Struct.read(content, 0, 64);
    require(dos.u16(0) == 0x5a4d || (strict && dos.u16(0) == 0x4d5a), "no DOS magic");
    coff = Struct.read(content, dos.u32(60), COFF_SIZE);
    require(coff.u32(0) == 0x4550, "no PE magic");
    optionalOffset = dos.u32(60) + COFF_SIZE;
    int usualSize = Struct.read(content, optionalOffset, 2).u16(0) == WIDE_MAGIC ? 240 : 224;
    int size = strict ? optionalSize() : usualSize;
    require(size >= 96, "the optional header is too short");
    optional = Struct.read(content, optionalOffset, size);
    require(size >= directoriesAt(), "the optional header is too short");
    directoryCount = (int) Math.min(16, optional.u32(directoriesAt() - 4));
    require(size >= directoriesAt() + 8 * directoryCount, "no room for the directories");
    require(!strict || sectionCount() > 0, "no sections");
  }

  /** Whether the DOS header points to the start of a PE header. */
  static boolean hasMagic(Content content) throws IOException {
    try {
      return Struct.read(content, Struct.read(content, 0, 64).u32(60), 4).u32(0) == 0x4550;
    } catch (BrokenHeaderException outside) {
      return false;
    }
  }

  /** Accepts what ClamAV does. */
  static PeHeaders strict(Content content) throws IOException, BrokenHeaderException {
    return new PeHeaders(content, true);
  }

  /** Accepts what YARA does: an optional header of the usual size, whatever size is declared. */
  static PeHeaders lenient(Content content) throws IOException, BrokenHeaderException {
    return new PeHeaders(content, false);
  }

  Struct coff() {
    return coff;
  }

  Struct optional() {
    return optional;
  }

  long coffOffset() {
    return optionalOffset - COFF_SIZE;
  }

  long optionalOffset() {
    return optionalOffset;
  }

  int directoryCount() {
    return directoryCount;
  }

  boolean wide() {
    return optional.u16(0) == WIDE_MAGIC;
  }

  int sectionCount() {
    return coff.u16(6);
  }

  long sectionTableOffset() {
    return optionalOffset + optionalSize();
  }

  long entryAddress() {
    return optional.u32(16);
  }

  long sectionAlignment() {
    return optional.u32(32);
  }

  long fileAlignment() {
    return optional.u32(36);
  }

  long headersSize() {
    return optional.u32(60);
  }

  /** The address of a data directory, or 0 if it is absent. */
  long directoryAddress(int index) {
    return index < directoryCount ? optional.u32(directoriesAt() + 8 * index) : 0;
  }

  long directorySize(int index) {
    return index < directoryCount ? optional.u32(directoriesAt() + 8 * index + 4) : 0;
  }

  private int optionalSize() {
    return coff.u16(20);
  }

  private int directoriesAt() {
    return wide() ? 112 : 96;
  }
}
