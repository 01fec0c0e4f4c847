package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/**
 * SEA's ARC and its descendant PAK. The magic is one byte, so the second header must be there too.
 */
public final class Arc extends UnopenedFormat {

  public Arc() {
    super("ARC", FileType.OTHER, Magic.text("\032"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    int method = probe.byteAt(1);
    String name = probe.text(2, 13);
    int end = name.indexOf(0);
    if (!isBetween(method, 1, 11) || end < 1 || name.chars().limit(end).anyMatch(c -> c < ' ')) {
      return false;
    }
    long next = (method == 1 ? 25 : 29) + probe.little(15, 4);
    return next > 29 && probe.has(next, "\032") && probe.byteAt(next + 1) <= 11;
  }
}
