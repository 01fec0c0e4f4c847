package dev.sigscan.internal.load;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** ClamAV's database containers, named by their endings. */
enum ContainerKind {
  /** As published: the header and the manifest are signed. */
  CVD,
  /** As patched by freshclam: only the manifest's signature still holds. */
  CLD,
  /** Unsigned. */
  CUD;

  static @Nullable ContainerKind of(String fileName) {
    String ending = Formats.ending(fileName);
    for (ContainerKind kind : values()) {
      if (kind.name().toLowerCase(Locale.ROOT).equals(ending)) {
        return kind;
      }
    }
    return null;
  }
}
