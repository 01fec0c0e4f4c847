package dev.sigscan.internal.executable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Every resource of a {@link PeImage}, in the order of its tree. */
public final class PeResourceList {
  /** Directories can be shared, so a small file could otherwise list billions of resources. */
  private static final int MAX_ENTRIES = 1 << 17;

  private static final int MAX_RESOURCES = 1 << 16;
  private static final int MAX_IN_DIRECTORY = 1 << 15;
  private static final int MAX_NAME_CHARS = 256;
  private static final int MAX_VERSION_RESOURCES = 16;
  private static final int VERSION = 16;
  private static final long HIGH_BIT = 0x80000000L;
  private static final Label NO_LABEL = new Label(-1, null);

  /** A number, or a name as the bytes of its UTF-16. */
  public record Label(@Nullable Integer number, @Nullable String text) {}

  /** A leaf of the tree. Its offset is null if the file holds no byte for its address. */
  public record Resource(
      long address, @Nullable Long offset, long size, Label type, Label name, Label language) {}

  private final PeImage image;
  private final long root;
  private final List<Resource> resources = new ArrayList<>();
  private @Nullable Struct header;
  private @Nullable List<Map.Entry<String, String>> versionStrings;
  private int entriesLeft = MAX_ENTRIES;

  PeResourceList(PeImage image) throws IOException {
    this.image = image;
    root = image.directoryOffset(PeHeaders.RESOURCES);
    try {
      header = Struct.read(image.content, root, 16);
      walk(root, 0, new Label[] {NO_LABEL, NO_LABEL, NO_LABEL});
    } catch (BrokenHeaderException e) {
      // The resources before the end of the file still count.
    }
  }

  public List<Resource> all() {
    return resources;
  }

  /** The header of the root directory. */
  public @Nullable Struct header() {
    return header;
  }

  /** The keys and values of all string tables, with each character cut to its low byte. */
  public List<Map.Entry<String, String>> versionStrings() throws IOException {
    if (versionStrings == null) {
      List<Map.Entry<String, String>> strings = new ArrayList<>();
      int left = MAX_VERSION_RESOURCES;
      for (Resource resource : resources) {
        Long offset = resource.offset();
        if (Objects.equals(resource.type().number(), VERSION) && offset != null && left-- > 0) {
          new PeVersionInfo(image.content).addStrings(offset, strings);
        }
      }
      versionStrings = strings;
    }
    return versionStrings;
  }

  private void walk(long directory, int level, Label[] path)
      throws IOException, BrokenHeaderException {
    Struct table = Struct.read(image.content, directory, 16);
    if (table.u32(0) != 0 || Math.max(table.u16(12), table.u16(14)) > MAX_IN_DIRECTORY) {
      return;
    }
    for (long i = 0; i < table.u16(12) + table.u16(14) && entriesLeft > 0; i++) {
      entriesLeft--;
      Struct entry = Struct.read(image.content, directory + 16 + 8 * i, 8);
      path[level] = label(entry.u32(0));
      long target = root + (entry.u32(4) & ~HIGH_BIT);
      if (!image.content.holds(target, 16)) {
        continue;
      }
      if (entry.u32(4) >= HIGH_BIT && level < 2) {
        walk(target, level + 1, path.clone());
      } else if (resources.size() < MAX_RESOURCES) {
        Struct data = Struct.read(image.content, target, 8);
        long offset = image.offsetOf(data.u32(0));
        resources.add(
            new Resource(
                data.u32(0), offset < 0 ? null : offset, data.u32(4), path[0], path[1], path[2]));
      }
    }
  }

  private Label label(long id) throws IOException, BrokenHeaderException {
    long at = root + (id & ~HIGH_BIT);
    if (id >= HIGH_BIT && image.content.holds(at, 2)) {
      int length = Struct.read(image.content, at, 2).u16(0);
      if (image.content.holds(at + 2, 2L * length)) {
        return new Label(null, image.content.raw(at + 2, 2 * Math.min(MAX_NAME_CHARS, length)));
      }
    }
    return new Label((int) id, null);
  }
}
