package dev.sigscan.internal.executable;

import dev.sigscan.internal.content.Content;
import java.io.IOException;

/** What the PE format demands of a program's sections, beyond what reading them needs. */
final class PeLoaderRules {
  private static final int SECTION_ROW = 40;
  private static final int SUBSYSTEM_AT = 68;
  private static final int DRIVER = 1;
  private static final int PAGE = 0x1000;
  private static final int SECTOR = 0x200;

  private PeLoaderRules() {}

  static boolean holdFor(Content content) throws IOException {
    try {
      PeHeaders headers = PeHeaders.strict(content);
      long alignment = headers.sectionAlignment();
      boolean aligned = isMultiple(alignment, PAGE) && isMultiple(headers.fileAlignment(), SECTOR);
      boolean driver = headers.optional().u16(SUBSYSTEM_AT) == DRIVER;
      return (aligned || (driver && alignment > 0)) && sectionsAdjoin(content, headers);
    } catch (BrokenHeaderException e) {
      return false;
    }
  }

  /** In memory, each section starts where the headers or the section before it end. */
  private static boolean sectionsAdjoin(Content content, PeHeaders headers)
      throws IOException, BrokenHeaderException {
    long alignment = headers.sectionAlignment();
    int tableSize = headers.sectionCount() * SECTION_ROW;
    Struct table = Struct.read(content, headers.sectionTableOffset(), tableSize);
    long next = PeLayout.roundUp(headers.headersSize(), alignment);
    for (int at = 0; at < tableSize; at += SECTION_ROW) {
      long stored = table.u32(at + 16);
      if (stored > 0 && table.u32(at + 20) >= content.size()) {
        // ClamAV passes over a section whose data is cut off.
        if (at == 0) {
          return false;
        }
        continue;
      }
      if (table.u32(at + 12) != next || (int) stored < 0) {
        return false;
      }
      next += PeLayout.roundUp(table.u32(at + 8) > 0 ? table.u32(at + 8) : stored, alignment);
    }
    return true;
  }

  private static boolean isMultiple(long value, int unit) {
    return value > 0 && value % unit == 0;
  }
}
