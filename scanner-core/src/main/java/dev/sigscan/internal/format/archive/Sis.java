package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Symbian installation files, from before and after Symbian 9. */
public final class Sis extends UnopenedFormat {
  private static final int CONTENTS_FIELD = 12;

  public Sis() {
    super(
        "SIS",
        FileType.SIS,
        Magic.hex("6d00001019040010").at(4),
        Magic.hex("123a001019040010").at(4),
        Magic.hex("7a1a2010"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return !probe.has(0, "z\032") || probe.little(16, 4) == CONTENTS_FIELD;
  }
}
