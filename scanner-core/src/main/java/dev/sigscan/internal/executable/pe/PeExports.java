package dev.sigscan.internal.executable.pe;

import static dev.sigscan.internal.executable.binary.BrokenHeaderException.require;

import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import dev.sigscan.internal.executable.binary.Struct;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that a Windows program or library exports. */
public final class PeExports {
  private static final int MAX_EXPORTS = 8192;
  private static final int MAX_NAME = 512;

  /** A function, which has either an offset or the name of another that it forwards to. */
  public record Export(
      long ordinal, @Nullable String name, @Nullable Long offset, @Nullable String forward) {}

  private final List<Export> functions = new ArrayList<>();
  private @Nullable Long timestamp;
  private @Nullable String libraryName;

  PeExports(YaraPeView image) throws IOException {
    try {
      read(image);
    } catch (BrokenHeaderException e) {
      // What was read before the damage still counts.
    }
  }

  public List<Export> functions() {
    return functions;
  }

  public @Nullable Long timestamp() {
    return timestamp;
  }

  public @Nullable String libraryName() {
    return libraryName;
  }

  private void read(YaraPeView image) throws IOException, BrokenHeaderException {
    long start = image.directoryOffset(PeHeaders.EXPORTS);
    long end = start + image.directory(PeHeaders.EXPORTS).size();
    Struct header = Struct.read(image.content, start, 40);
    timestamp = header.u32(4);
    libraryName = text(image, header.u32(12));
    int count = (int) Math.min(MAX_EXPORTS, header.u32(20));
    Struct addresses = Struct.read(image.content, image.offsetOf(header.u32(28)), 4 * count);
    @Nullable String[] names = names(image, header, count);
    for (int i = 0; i < count; i++) {
      long offset = image.offsetOf(addresses.u32(4 * i));
      long ordinal = (header.u32(16) + i) & 0xffffffffL;
      functions.add(
          offset > start && offset < end
              ? new Export(ordinal, names[i], null, image.content.text(offset, MAX_NAME))
              : new Export(ordinal, names[i], offset, null));
    }
  }

  private static @Nullable String[] names(YaraPeView image, Struct header, int exportCount)
      throws IOException, BrokenHeaderException {
    long table = image.offsetOf(header.u32(32));
    require(
        header.u32(24) == 0 || image.content.holds(table, 4 * header.u32(24)), "too many names");
    int count = (int) Math.min(exportCount, header.u32(24));
    Struct addresses = Struct.read(image.content, table, 4 * count);
    Struct indexes = Struct.read(image.content, image.offsetOf(header.u32(36)), 2 * count);
    @Nullable String[] names = new String[exportCount];
    // Backwards, so that a function with several names keeps its first.
    for (int i = count - 1; i >= 0; i--) {
      if (indexes.u16(2 * i) < exportCount) {
        names[indexes.u16(2 * i)] = text(image, addresses.u32(4 * i));
      }
    }
    return names;
  }

  private static @Nullable String text(YaraPeView image, long address) throws IOException {
    long offset = image.offsetOf(address);
    return offset > 0 ? image.content.text(offset, MAX_NAME) : null;
  }
}
