package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Files from Microsoft's compress.exe, and from QBasic's variant of it. */
public final class Szdd extends Unopened {

  public Szdd() {
    super(
        "SZDD",
        FileType.MSSZDD,
        Magic.text("SZDD"),
        Magic.hex("535a2088f02733d1").typed(FileType.OTHER));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return !probe.has(0, "SZDD") || probe.big(4, 4) == 0x88f02733L;
  }
}
