package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Windows images (WIM, SWM, ESD), and the kind that wimlib writes to pipes. */
public final class Wim extends Unopened {

  public Wim() {
    super("WIM", FileType.OTHER, Magic.text("MSWIM\0\0\0"), Magic.text("WLPWM\0\0\0"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.little(8, 4), 96, 4096);
  }
}
