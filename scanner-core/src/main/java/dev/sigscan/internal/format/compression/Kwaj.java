package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** The later kind of files from Microsoft's compress.exe. */
public final class Kwaj extends Unopened {

  public Kwaj() {
    super("KWAJ", FileType.OTHER, Magic.hex("4b57414a88f027d1"));
  }
}
