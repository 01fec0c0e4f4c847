package dev.sigscan.internal.executable;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The resource tree of a PE file, whose levels are type, name and language. */
final class PeResources {
  private static final long SUBDIRECTORY = 0x80000000L;
  private static final int MAX_ENTRIES = 256;

  private final Content content;
  private final long root;

  PeResources(Content content, long root) {
    this.content = content;
    this.root = root;
  }

  /** The addresses of the first {@code limit} resources of a numbered type. */
  List<Long> addresses(int type, int limit) throws IOException, BrokenHeaderException {
    List<Long> found = new ArrayList<>();
    for (Entry entry : entries(0)) {
      if (entry.id() == type && entry.isDirectory()) {
        for (Entry name : entries(entry.offset())) {
          if (name.isDirectory()) {
            addLanguages(name, found, limit);
          }
        }
        break;
      }
    }
    return found;
  }

  private void addLanguages(Entry name, List<Long> found, int limit)
      throws IOException, BrokenHeaderException {
    for (Entry language : entries(name.offset())) {
      if (!language.isDirectory() && found.size() < limit) {
        found.add(Struct.read(content, root + language.offset(), 4).u32(0));
      }
    }
  }

  private List<Entry> entries(long directory) throws IOException, BrokenHeaderException {
    Struct header = Struct.read(content, root + directory, 16);
    // The entries with names come first, and only the root can skip them.
    int skipped = directory == 0 ? header.u16(12) : 0;
    int count = Math.min(MAX_ENTRIES, header.u16(12) + header.u16(14) - skipped);
    Struct table = Struct.read(content, root + directory + 16 + 8L * skipped, 8 * count);
    List<Entry> entries = new ArrayList<>();
    for (int at = 0; at < 8 * count; at += 8) {
      long target = table.u32(at + 4);
      entries.add(new Entry(table.u32(at), target & ~SUBDIRECTORY, target >= SUBDIRECTORY));
    }
    return entries;
  }

  private record Entry(long id, long offset, boolean isDirectory) {}
}
