package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The import table of a PE file. */
final class PeImports {
  private static final int DESCRIPTOR_SIZE = 20;
  private static final int MAX_LIBRARIES = 1024;
  private static final int MAX_FUNCTIONS = 1024;
  private static final int MAX_NAME = 256;

  /** Tables can share their entries, so a small file could otherwise name a million functions. */
  private static final int MAX_TOTAL = 1 << 16;

  private final Content content;
  private final PeHeaders headers;
  private final PeLayout layout;

  PeImports(Content content, PeHeaders headers, PeLayout layout) {
    this.content = content;
    this.headers = headers;
    this.layout = layout;
  }

  /** Each import as {@code library.function} in lower case, with commas between. */
  byte[] hashInput() throws IOException, BrokenHeaderException {
    long address = headers.directoryAddress(PeHeaders.IMPORTS);
    long size = headers.directorySize(PeHeaders.IMPORTS);
    require(address != 0 && size != 0, "no imports");
    long table = layout.offsetOf(address);
    List<String> imports = new ArrayList<>();
    for (long i = 0; i < MAX_LIBRARIES && (i + 1) * DESCRIPTOR_SIZE < size; i++) {
      Struct descriptor = Struct.read(content, table + i * DESCRIPTOR_SIZE, DESCRIPTOR_SIZE);
      if (descriptor.u32(12) == 0) {
        break;
      }
      addFunctions(descriptor, imports);
      require(imports.size() <= MAX_TOTAL, "too many imports");
    }
    return String.join(",", imports).getBytes(StandardCharsets.US_ASCII);
  }

  private void addFunctions(Struct descriptor, List<String> imports)
      throws IOException, BrokenHeaderException {
    String library = name(layout.offsetOf(descriptor.u32(12)));
    String stem = library.replaceFirst("\\.(dll|ocx|sys)$", "");
    long thunks = layout.offsetOf(descriptor.u32(descriptor.u32(0) != 0 ? 0 : 16));
    int width = headers.wide() ? 8 : 4;
    for (long i = 0; i < MAX_FUNCTIONS; i++) {
      long thunk = Struct.read(content, thunks + i * width, width).word(0, headers.wide());
      if (thunk == 0) {
        return;
      }
      boolean byOrdinal = thunk >>> (8 * width - 1) != 0;
      imports.add(
          stem + "." + (byOrdinal ? "ord" + (thunk & 0xffff) : name(layout.offsetOf(thunk) + 2)));
    }
  }

  private String name(long offset) throws IOException, BrokenHeaderException {
    byte[] bytes = content.bytes(offset, MAX_NAME);
    int length = 0;
    for (; length < bytes.length && bytes[length] != 0; length++) {
      byte b = bytes[length];
      require(
          b > 0 && (Character.isLetterOrDigit(b) || b == '_' || b == '.' || b == '-'),
          "a name has a forbidden character");
    }
    return new String(bytes, 0, length, StandardCharsets.US_ASCII).toLowerCase(Locale.ROOT);
  }
}
