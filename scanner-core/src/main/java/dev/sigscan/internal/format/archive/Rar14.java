package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Archives of RAR before 1.5, which share only the name with later ones. */
public final class Rar14 extends UnopenedFormat {

  public Rar14() {
    super("RAR 1.4", FileType.OTHER, Magic.text("RE~^"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    long member = probe.little(4, 2);
    return member >= 7
        && isBetween(probe.byteAt(member + 18), 1, 2)
        && probe.byteAt(member + 20) <= 5;
  }
}
