package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** StuffIt archives: the classic format, version 5 and StuffIt X. */
public final class StuffIt extends UnopenedFormat {

  public StuffIt() {
    super(
        "StuffIt",
        FileType.OTHER,
        Magic.text("rLau").at(10),
        Magic.text("StuffIt (c)1997-"),
        Magic.text("StuffIt!"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    if (probe.has(0, "StuffIt (c)")) {
      return probe.has(80, "\032\0");
    } else if (probe.has(0, "StuffIt!")) {
      return probe.text(8, 56).chars().anyMatch(c -> c < '\t');
    }
    return probe.has(0, "S") && isBetween(probe.byteAt(14), 1, 2);
  }
}
