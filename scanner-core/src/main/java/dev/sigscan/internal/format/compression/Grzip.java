package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** Files from grzip. */
public final class Grzip extends Unopened {

  public Grzip() {
    super("grzip", FileType.OTHER, Magic.text("GRZipII\0\2\4:)"));
  }
}
