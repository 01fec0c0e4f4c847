package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** Disks with a GUID partition table. */
public final class Gpt extends Unopened {
  public Gpt() {
    super("GPT", FileType.GPT, Magic.text("EFI PART").at(512));
  }
}
