package dev.sigscan.internal.load.source;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** ClamAV's database containers, named by their endings. */
public enum CvdKind {
  /** As published: the header and the manifest are signed. */
  CVD,
  /** As patched by freshclam: only the manifest's signature still holds. */
  CLD,
  /** Unsigned. */
  CUD;

  public static @Nullable CvdKind of(String fileName) {
    String ending = SignatureFormats.ending(fileName);
    for (CvdKind kind : values()) {
      if (kind.name().toLowerCase(Locale.ROOT).equals(ending)) {
        return kind;
      }
    }
    return null;
  }
}
