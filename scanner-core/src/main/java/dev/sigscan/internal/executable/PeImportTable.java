package dev.sigscan.internal.executable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The standard or the delayed imports of a {@link PeImage}, without the entries that are broken.
 */
public final class PeImportTable {
  private static final int MAX_ENTRIES = 16384;
  private static final int MAX_NAME = 512;

  /** A library with the functions taken from it. */
  public record Library(String name, List<Import> functions) {}

  /** A function. One imported by ordinal has its usual name, or one such as {@code ord7}. */
  public record Import(String name, @Nullable Integer ordinal) {}

  private final PeImage image;
  private final List<Library> libraries = new ArrayList<>();
  private int libraryCount;
  private int functionCount;

  private PeImportTable(PeImage image) {
    this.image = image;
  }

  static PeImportTable standard(PeImage image) throws IOException {
    PeImportTable table = new PeImportTable(image);
    try {
      long at = image.directoryOffset(PeHeaders.IMPORTS);
      for (; table.libraryCount < MAX_ENTRIES; at += 20) {
        Struct entry = Struct.read(image.content, at, 20);
        if (entry.u32(12) == 0) {
          break;
        }
        table.add(entry.u32(12), entry.u32(image.offsetOf(entry.u32(0)) > 0 ? 0 : 16), 0);
      }
    } catch (BrokenHeaderException e) {
      // The libraries before the end of the file still count.
    }
    return table;
  }

  static PeImportTable delayed(PeImage image) throws IOException {
    PeImportTable table = new PeImportTable(image);
    try {
      long at = image.directoryOffset(PeHeaders.DELAYED_IMPORTS);
      for (; table.libraryCount < MAX_ENTRIES; at += 32) {
        Struct entry = Struct.read(image.content, at, 32);
        if (entry.u32(4) == 0 || entry.u32(12) == 0) {
          break;
        }
        // Old linkers wrote absolute addresses, and left the first flag clear.
        long base = image.wide() || (entry.u32(0) & 1) != 0 ? 0 : image.optional().u32(28);
        base = entry.u32(4) < base ? 0 : base;
        table.add(entry.u32(4) - base, entry.u32(16) - base, base);
      }
    } catch (BrokenHeaderException e) {
      // The libraries before the end of the file still count.
    }
    return table;
  }

  public List<Library> libraries() {
    return libraries;
  }

  /** Counts the broken entries too. */
  public int libraryCount() {
    return libraryCount;
  }

  /** Counts the broken entries too. */
  public int functionCount() {
    return functionCount;
  }

  private void add(long nameAddress, long thunksAddress, long base)
      throws IOException, BrokenHeaderException {
    libraryCount++;
    String library = image.content.text(image.offsetOf(nameAddress), MAX_NAME);
    if (library == null || !isFileName(library)) {
      return;
    }
    List<Import> functions = new ArrayList<>();
    int width = image.wide() ? 8 : 4;
    long at = image.offsetOf(thunksAddress);
    for (; functionCount < MAX_ENTRIES && image.content.holds(at, width); at += width) {
      long thunk = Struct.read(image.content, at, width).word(0, image.wide());
      if (thunk == 0) {
        break;
      }
      functionCount++;
      if (thunk >>> (8 * width - 1) != 0) {
        int ordinal = (int) (thunk & 0xffff);
        functions.add(
            new Import(Ordinals.name(library.toLowerCase(Locale.ROOT), ordinal), ordinal));
      } else {
        long hint = image.offsetOf(thunk - base);
        String name = hint < 0 ? null : image.content.text(hint + 2, MAX_NAME);
        if (name != null) {
          functions.add(new Import(name, null));
        }
      }
    }
    if (!functions.isEmpty()) {
      libraries.add(new Library(library, functions));
    }
  }

  private static boolean isFileName(String name) {
    return !name.isEmpty()
        && name.chars().allMatch(c -> c >= ' ' && c <= '~' && "\"*<>?|".indexOf(c) < 0);
  }
}
