package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** LZ4 in Firefox's own wrapping. */
public final class MozLz4 extends Unopened {

  public MozLz4() {
    super("mozLz4", FileType.OTHER, Magic.text("mozLz40\0"));
  }
}
