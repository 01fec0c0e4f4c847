package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.ElfImage.Column;
import dev.sigscan.internal.executable.ElfImage.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * ClamAV's view of an ELF file. Unlike YARA's view, it refuses oversized or damaged tables, always
 * finds the entry point by the segments, and cuts offsets to 32 bits.
 */
record Elf(long entryOffset, List<Section> sections) implements Executable {
  private static final int MAX_SEGMENTS = 128;
  private static final int MAX_SECTIONS = 2048;

  static Elf read(Content content) throws IOException, BrokenHeaderException {
    ElfImage image = new ElfImage(content);
    return new Elf(findEntry(image), readSections(image));
  }

  private static long findEntry(ElfImage image) throws IOException, BrokenHeaderException {
    Row header = image.header();
    long entry = header.get(Column.ENTRY);
    long count = header.get(Column.SEGMENT_COUNT);
    require(count <= MAX_SEGMENTS, "too many segments");
    if (count == 0 || entry == 0) {
      return 0; // ClamAV counts from the start of a library that has no entry point.
    }
    require(
        header.get(Column.SEGMENT_ROW_SIZE) == image.segmentRowSize(),
        "wrong size of a program header");
    Long offset = image.offsetInSegments(entry);
    if (offset == null) {
      throw new BrokenHeaderException("the entry point is in no segment");
    }
    return low32(offset);
  }

  private static List<Section> readSections(ElfImage image)
      throws IOException, BrokenHeaderException {
    Row header = image.header();
    long count = header.get(Column.SECTION_COUNT);
    require(count <= MAX_SECTIONS, "too many sections");
    require(
        header.get(Column.SECTION_ROW_SIZE) == image.sectionRowSize(),
        "wrong size of a section header");
    List<Section> found = new ArrayList<>();
    for (Row row : image.sections()) {
      found.add(
          new Section(
              row.get(Column.SECTION_ADDRESS),
              low32(row.get(Column.SECTION_OFFSET)),
              low32(row.get(Column.SECTION_SIZE))));
    }
    require(found.size() == count, "the section table lies outside the file");
    return List.copyOf(found);
  }

  /** ClamAV keeps offsets in 32 bits, which also spares our callers an overflow. */
  private static long low32(long value) {
    return value & 0xffffffffL;
  }
}
