package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** Snappy's framed streams, and those of snappy-java. */
public final class Snappy extends Unopened {

  public Snappy() {
    super("Snappy", FileType.OTHER, Magic.text("\377\6\0\0sNaPpY"), Magic.text("\202SNAPPY\0"));
  }
}
