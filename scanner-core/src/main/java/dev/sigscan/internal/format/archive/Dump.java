package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Backups from dump, in either byte order. */
public final class Dump extends UnopenedFormat {

  public Dump() {
    super(
        "dump",
        FileType.OTHER,
        Magic.hex("6cea0000").at(24),
        Magic.hex("0000ea6c").at(24),
        Magic.hex("19015419").at(24),
        Magic.hex("19540119").at(24));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    // The words of the first record add up to a constant.
    boolean little = probe.little(0, 4) == 1;
    int sum = 0;
    for (int at = 0; at < 1024; at += 4) {
      sum += (int) (little ? probe.little(at, 4) : probe.big(at, 4));
    }
    return sum == 84446;
  }
}
