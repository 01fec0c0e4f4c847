package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.binary.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.ElfFile.ElfField;
import dev.sigscan.internal.executable.ElfFile.ElfRow;
import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * ClamAV's view of an ELF file. Unlike YARA's view, it refuses oversized or damaged tables, always
 * finds the entry point by the segments, and cuts offsets to 32 bits.
 */
record ClamAvElfView(long entryOffset, List<ExecutableSection> sections) implements Executable {
  private static final int MAX_SEGMENTS = 128;
  private static final int MAX_SECTIONS = 2048;

  static ClamAvElfView read(Content content) throws IOException, BrokenHeaderException {
    ElfFile image = new ElfFile(content);
    return new ClamAvElfView(findEntry(image), readSections(image));
  }

  private static long findEntry(ElfFile image) throws IOException, BrokenHeaderException {
    ElfRow header = image.header();
    long entry = header.get(ElfField.ENTRY);
    long count = header.get(ElfField.SEGMENT_COUNT);
    require(count <= MAX_SEGMENTS, "too many segments");
    if (count == 0 || entry == 0) {
      return 0; // ClamAV counts from the start of a library that has no entry point.
    }
    require(
        header.get(ElfField.SEGMENT_ROW_SIZE) == image.segmentRowSize(),
        "wrong size of a program header");
    Long offset = image.offsetInSegments(entry);
    if (offset == null) {
      throw new BrokenHeaderException("the entry point is in no segment");
    }
    return low32(offset);
  }

  private static List<ExecutableSection> readSections(ElfFile image)
      throws IOException, BrokenHeaderException {
    ElfRow header = image.header();
    long count = header.get(ElfField.SECTION_COUNT);
    require(count <= MAX_SECTIONS, "too many sections");
    require(
        header.get(ElfField.SECTION_ROW_SIZE) == image.sectionRowSize(),
        "wrong size of a section header");
    List<ExecutableSection> found = new ArrayList<>();
    for (ElfRow row : image.sections()) {
      found.add(
          new ExecutableSection(
              row.get(ElfField.SECTION_ADDRESS),
              low32(row.get(ElfField.SECTION_OFFSET)),
              low32(row.get(ElfField.SECTION_SIZE))));
    }
    require(found.size() == count, "the section table lies outside the file");
    return List.copyOf(found);
  }

  /** ClamAV keeps offsets in 32 bits, which also spares our callers an overflow. */
  private static long low32(long value) {
    return value & 0xffffffffL;
  }
}
