package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Disks with a GUID partition table. One with 4 KiB sectors is known by its protective MBR. */
public final class Gpt extends Unopened {

  public Gpt() {
    super("GPT", FileType.GPT, Magic.text("EFI PART").at(512));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.little(520, 4) == 0x10000 && isBetween(probe.little(524, 4), 92, 512);
  }
}
