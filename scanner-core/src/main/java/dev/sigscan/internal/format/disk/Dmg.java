package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Apple disk images, whose header is at their end. */
public final class Dmg extends Unopened {

  public Dmg() {
    super("DMG", FileType.DMG, Magic.text("koly\0\0\0\4").at(-512));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.big(probe.size() - 504, 4) == 512;
  }
}
