package dev.sigscan.internal.unpack;

import dev.sigscan.internal.filetype.FileType;
import org.jspecify.annotations.Nullable;

/** Which format opens which type. A format's classes and libraries are loaded on first use. */
public final class Unpackers {
  private Unpackers() {}

  /** Null for a type that holds no members. */
  public static @Nullable Unpacker of(FileType type) {
    return switch (type) {
      // Archives and compression.

      // Archives with readers of their own, and disk images.

      // Mail.

      // Documents.

      default -> null;
    };
  }
}
