package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** CD images with sectors of 2352 bytes, whose headers and checksums break up every file. */
public final class RawCd extends UnopenedFormat {
  private static final String SYNC = "\0" + "\377".repeat(10) + "\0";

  public RawCd() {
    super("raw CD image", FileType.OTHER, Magic.text(SYNC));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.has(2352, SYNC) || probe.has(2448, SYNC);
  }
}
