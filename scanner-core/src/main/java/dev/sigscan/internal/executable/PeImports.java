package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The import table of a PE file. */
final class PeImports {
  private static final int DESCRIPTOR_SIZE = 20;
  private static final int MAX_LIBRARIES = 1024;
  private static final int MAX_FUNCTIONS = 1024;
  private static final int MAX_NAME = 256;
  private static final Pattern PLAIN_NAME = Pattern.compile("\\w*");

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
    return String.join(",", imports).getBytes(StandardCharsets.ISO_8859_1);
  }

  private void addFunctions(Struct descriptor, List<String> imports)
      throws IOException, BrokenHeaderException {
    String library = name(layout.offsetOf(descriptor.u32(12)));
    String stem = library.replaceFirst("(?s)^([^.]*)\\.(dll|ocx|sys).*", "$1");
    long thunks = layout.offsetOf(descriptor.u32(descriptor.u32(0) != 0 ? 0 : 16));
    int width = headers.wide() ? 8 : 4;
    for (long i = 0; i < MAX_FUNCTIONS; i++) {
      long thunk = Struct.read(content, thunks + i * width, width).word(0, headers.wide());
      if (thunk == 0) {
        return;
      }
      boolean byOrdinal = thunk >>> (8 * width - 1) != 0;
      String function =
          byOrdinal
              ? Ordinals.name(library, (int) (thunk & 0xffff)).toLowerCase(Locale.ROOT)
              : name(layout.offsetOf(thunk) + 2);
      // ClamAV gives no hash to a file that imports a decorated name.
      require(PLAIN_NAME.matcher(function).matches(), "a function's name is not plain");
      imports.add(stem + "." + function);
    }
  }

  private String name(long offset) throws IOException {
    byte[] bytes = content.bytes(offset, MAX_NAME);
    int length = 0;
    for (; length < bytes.length && bytes[length] != 0; length++) {
      if (bytes[length] >= 'A' && bytes[length] <= 'Z') {
        bytes[length] = (byte) Character.toLowerCase(bytes[length]);
      }
    }
    return new String(bytes, 0, length, StandardCharsets.ISO_8859_1);
  }
}
