package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.binary.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import dev.sigscan.internal.executable.pe.PeHeaders;
import dev.sigscan.internal.executable.pe.PeImports;
import dev.sigscan.internal.executable.pe.PeSectionHeader;
import dev.sigscan.internal.executable.pe.PeVersionInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * ClamAV's view of a Windows program: the places that signatures count offsets from, and the input
 * of the import hash. Unlike YARA's view, it refuses damaged headers and damaged imports. Every
 * scanned program gets one, so only the headers are read at first, and the rest on each request.
 */
public final class ClamAvPeView implements Executable {
  private static final int SECTOR = 0x200;
  private static final int PAGE = 0x1000;
  private static final int DRIVER = 1;

  private final Content content;
  private final PeHeaders headers;
  private final List<PeSectionHeader> rows;
  private final List<ExecutableSection> sections;
  private final long headersEnd;
  private final long entryOffset;

  ClamAvPeView(Content content, PeHeaders headers) throws IOException, BrokenHeaderException {
    this.content = content;
    this.headers = headers;
    require(headers.dosMagic() == 0x5a4d || headers.dosMagic() == 0x4d5a, "no DOS magic");
    require(
        headers.declaredOptionalSize() >= headers.neededOptionalSize(),
        "the optional header is too short");
    require(headers.sectionCount() > 0, "no sections");
    require(headers.sectionsInFile() == headers.sectionCount(), "the headers are cut short");
    rows = headers.readSections(headers.sectionCount());
    sections = measureSections();
    headersEnd = roundUp(headers.headersSize(), headers.sectionAlignment());
    entryOffset = offsetOf(headers.entryAddress());
    require(entryOffset < content.size(), "the entry point is outside the file");
  }

  /** Whether there is a PE header, but the headers cannot be read or the program not loaded. */
  static boolean isBroken(Content content) throws IOException {
    PeHeaders headers = PeHeaders.read(content);
    try {
      return headers != null
          && headers.hasWholeDosHeader()
          && !new ClamAvPeView(content, headers).isLoadable();
    } catch (BrokenHeaderException e) {
      return true;
    }
  }

  @Override
  public long entryOffset() {
    return entryOffset;
  }

  @Override
  public List<ExecutableSection> sections() {
    return sections;
  }

  /** The file offsets at which a {@code VI} signature may start, in ascending order. */
  public long[] versionInfoOffsets() throws IOException {
    return new PeVersionInfo(content)
        .keyOffsets(this::offsetOf, headers.directoryAddress(PeHeaders.RESOURCES));
  }

  /** The text whose digest and length an import hash names; null without sound imports. */
  public byte @Nullable [] importHashInput() throws IOException {
    try {
      return PeImports.forClamAv(content, headers, this::offsetOf).hashInput();
    } catch (BrokenHeaderException e) {
      return null;
    }
  }

  /** The sections, rounded to their alignment and cut to the file. */
  private List<ExecutableSection> measureSections() {
    long alignment = fileAlignment(rows, headers.fileAlignment());
    List<ExecutableSection> found = new ArrayList<>();
    for (PeSectionHeader row : rows) {
      long address = roundDown(row.address(), headers.sectionAlignment());
      long size = roundUp(row.rawSize(), alignment);
      long offset = roundDown(row.rawOffset(), alignment);
      // ClamAV drops a section whose data is missing, so the later ones are renumbered.
      if (size == 0 || !isCutOff(row)) {
        found.add(
            new ExecutableSection(
                address, offset, size == 0 ? 0 : Math.min(size, content.size() - offset)));
      }
    }
    return List.copyOf(found);
  }

  /** The file offset of an address. Where sections overlap, the last one wins. */
  private long offsetOf(long address) throws BrokenHeaderException {
    if (address < headersEnd) {
      return address;
    }
    for (int i = sections.size() - 1; i >= 0; i--) {
      if (sections.get(i).holds(address)) {
        return sections.get(i).offsetOf(address);
      }
    }
    throw new BrokenHeaderException("an address is in no section");
  }

  /** Whether the sections are aligned as the format demands, which reading them does not need. */
  private boolean isLoadable() {
    long alignment = headers.sectionAlignment();
    boolean aligned = isMultiple(alignment, PAGE) && isMultiple(headers.fileAlignment(), SECTOR);
    return (aligned || (headers.subsystem() == DRIVER && alignment > 0)) && sectionsAdjoin();
  }

  /** In memory, each section starts where the headers or the section before it end. */
  private boolean sectionsAdjoin() {
    if (isCutOff(rows.get(0))) {
      return false;
    }
    long next = headersEnd;
    for (PeSectionHeader row : rows) {
      if (isCutOff(row)) {
        continue; // ClamAV passes over any but the first.
      }
      if (row.address() != next || row.rawSize() > Integer.MAX_VALUE) {
        return false;
      }
      long size = row.virtualSize() > 0 ? row.virtualSize() : row.rawSize();
      next += roundUp(size, headers.sectionAlignment());
    }
    return true;
  }

  private boolean isCutOff(PeSectionHeader row) {
    return row.rawSize() > 0 && row.rawOffset() >= content.size();
  }

  private static boolean isMultiple(long value, int unit) {
    return value > 0 && value % unit == 0;
  }

  /** Windows loads sections that are aligned only to a sector, whatever the header says. */
  private static long fileAlignment(List<PeSectionHeader> rows, long declared) {
    for (PeSectionHeader row : rows) {
      long offset = row.rawOffset();
      if (declared != 0 && row.rawSize() != 0 && offset % declared != 0 && offset % SECTOR == 0) {
        return SECTOR;
      }
    }
    return declared;
  }

  private static long roundDown(long value, long unit) {
    return unit == 0 ? value : value - value % unit;
  }

  private static long roundUp(long value, long unit) {
    return unit == 0 ? value : roundDown(value + unit - 1, unit) & 0xffffffffL;
  }
}
