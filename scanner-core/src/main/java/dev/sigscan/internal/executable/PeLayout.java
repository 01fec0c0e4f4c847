package dev.sigscan.internal.executable;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The sections of a PE file, and the mapping from relative addresses to file offsets. */
final class PeLayout {
  private static final int ENTRY_SIZE = 40;
  private static final int SECTOR = 0x200;

  private final List<Section> sections;
  private final long headersEnd;

  PeLayout(Content content, PeHeaders headers) throws IOException, BrokenHeaderException {
    int tableSize = headers.sectionCount() * ENTRY_SIZE;
    Struct table = Struct.read(content, headers.sectionTableOffset(), tableSize);
    long alignment = fileAlignment(table, tableSize, headers.fileAlignment());
    List<Section> found = new ArrayList<>();
    for (int at = 0; at < tableSize; at += ENTRY_SIZE) {
      long address = roundDown(table.u32(at + 12), headers.sectionAlignment());
      long size = roundUp(table.u32(at + 16), alignment);
      long declared = table.u32(at + 20);
      long offset = roundDown(declared, alignment);
      // ClamAV drops a section whose data is missing, so the later ones are renumbered.
      if (size == 0 || declared < content.size()) {
        found.add(
            new Section(address, offset, size == 0 ? 0 : Math.min(size, content.size() - offset)));
      }
    }
    sections = List.copyOf(found);
    headersEnd = roundUp(headers.headersSize(), headers.sectionAlignment());
  }

  List<Section> sections() {
    return sections;
  }

  /** The file offset of an address. Where sections overlap, the last one wins. */
  long offsetOf(long address) throws BrokenHeaderException {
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

  /** Windows loads sections that are aligned only to a sector, whatever the header says. */
  private static long fileAlignment(Struct table, int tableSize, long declared) {
    for (int at = 0; at < tableSize && declared != 0; at += ENTRY_SIZE) {
      long offset = table.u32(at + 20);
      if (table.u32(at + 16) != 0 && offset % declared != 0 && offset % SECTOR == 0) {
        return SECTOR;
      }
    }
    return declared;
  }

  private static long roundDown(long value, long unit) {
    return unit == 0 ? value : value - value % unit;
  }

  static long roundUp(long value, long unit) {
    return unit == 0 ? value : roundDown(value + unit - 1, unit) & 0xffffffffL;
  }
}
