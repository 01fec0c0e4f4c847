package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** An ELF file of either width and byte order. */
final class Elf implements Executable {
  private static final int MAX_SEGMENTS = 128;
  private static final int MAX_SECTIONS = 2048;

  private final Content content;
  private final boolean wide;
  private final ByteOrder order;
  private final long entryOffset;
  private final List<Section> sections;

  Elf(Content content) throws IOException, BrokenHeaderException {
    this.content = content;
    Struct identity = Struct.read(content, 0, 6);
    require(identity.u32(0) == 0x464c457f, "no ELF magic");
    require(identity.u8(4) == 1 || identity.u8(4) == 2, "unknown class");
    wide = identity.u8(4) == 2;
    order = identity.u8(5) == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    Struct header = Struct.read(content, 0, wide ? 64 : 52, order);
    entryOffset = findEntry(header);
    sections = readSections(header);
  }

  @Override
  public long entryOffset() {
    return entryOffset;
  }

  @Override
  public List<Section> sections() {
    return sections;
  }

  private long findEntry(Struct header) throws IOException, BrokenHeaderException {
    long entry = header.word(24, wide);
    int count = header.u16(wide ? 56 : 44);
    require(count <= MAX_SEGMENTS, "too many segments");
    if (count == 0 || entry == 0) {
      return 0; // ClamAV counts from the start of a library that has no entry point.
    }
    int size = wide ? 56 : 32;
    require(header.u16(wide ? 54 : 42) == size, "wrong size of a program header");
    Struct table = Struct.read(content, header.word(wide ? 32 : 28, wide), count * size, order);
    for (int at = 0; at < count * size; at += size) {
      long into = entry - table.word(at + (wide ? 16 : 8), wide);
      if (into >= 0 && into < table.word(at + (wide ? 40 : 20), wide)) {
        return low32(table.word(at + (wide ? 8 : 4), wide) + into);
      }
    }
    throw new BrokenHeaderException("the entry point is in no segment");
  }

  private List<Section> readSections(Struct header) throws IOException, BrokenHeaderException {
    int count = header.u16(wide ? 60 : 48);
    int size = wide ? 64 : 40;
    require(count <= MAX_SECTIONS, "too many sections");
    require(header.u16(wide ? 58 : 46) == size, "wrong size of a section header");
    Struct table = Struct.read(content, header.word(wide ? 40 : 32, wide), count * size, order);
    List<Section> found = new ArrayList<>();
    for (int at = 0; at < count * size; at += size) {
      found.add(
          new Section(
              table.word(at + (wide ? 16 : 12), wide),
              low32(table.word(at + (wide ? 24 : 16), wide)),
              low32(table.word(at + (wide ? 32 : 20), wide))));
    }
    return List.copyOf(found);
  }

  /** ClamAV keeps offsets in 32 bits, which also spares our callers an overflow. */
  private static long low32(long value) {
    return value & 0xffffffffL;
  }
}
