package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Hyper-V's disk images. Either of the two headers is enough. */
public final class Vhdx extends Unopened {

  public Vhdx() {
    super("VHDX", FileType.OTHER, Magic.text("vhdxfile"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(64 << 10, "head") || probe.has(128 << 10, "head");
  }
}
