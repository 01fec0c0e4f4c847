package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Outlook's mail stores, PST and OST. */
public final class Pst extends Unopened {

  public Pst() {
    super("PST", FileType.OTHER, Magic.text("!BDN"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return (probe.has(8, "SM") || probe.has(8, "SO")) && isBetween(probe.little(10, 2), 14, 255);
  }
}
