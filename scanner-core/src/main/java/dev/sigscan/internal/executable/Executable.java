package dev.sigscan.internal.executable;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import dev.sigscan.internal.executable.pe.PeHeaders;
import dev.sigscan.internal.filetype.FileType;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A PE, ELF or Mach-O program, as the places that ClamAV's signatures count offsets from. */
public interface Executable {
  /** The file offset of the entry point, or -1 if there is none. */
  long entryOffset();

  /** The sections, in the order of their table. */
  List<ExecutableSection> sections();

  /** Reads the headers. Returns null if they are broken, or if the type is not a program's. */
  static @Nullable Executable parse(FileType type, Content content) throws IOException {
    try {
      return switch (type) {
        case MSEXE -> {
          PeHeaders headers = PeHeaders.read(content);
          yield headers == null ? null : new ClamAvPeView(content, headers);
        }
        case ELF -> ClamAvElfView.read(content);
        case MACHO -> new ClamAvMachOView(content);
        default -> null;
      };
    } catch (BrokenHeaderException e) {
      return null;
    }
  }

  /** Whether this is a program whose headers are broken. One for DOS alone has none to break. */
  static boolean isBroken(FileType type, Content content) throws IOException {
    return switch (type) {
      case MSEXE -> ClamAvPeView.isBroken(content);
      case ELF, MACHO -> parse(type, content) == null;
      default -> false;
    };
  }
}
