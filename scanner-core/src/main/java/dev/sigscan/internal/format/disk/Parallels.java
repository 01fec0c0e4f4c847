package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** Parallels' disk images. */
public final class Parallels extends Unopened {

  public Parallels() {
    super(
        "Parallels",
        FileType.OTHER,
        Magic.text("WithoutFreeSpace\2\0\0\0"),
        Magic.text("WithouFreSpacExt\2\0\0\0"));
  }
}
