package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** JAR files that pack200 has compressed. */
public final class Pack200 extends Unopened {

  public Pack200() {
    super(
        "Pack200",
        FileType.OTHER,
        Magic.hex("cafed00d0796"),
        Magic.hex("cafed00d01a0"),
        Magic.hex("cafed00d01aa"),
        Magic.hex("cafed00d00ab"));
  }
}
