package dev.sigscan.internal.format.program;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopenedFormat;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;

/**
 * The archive that PyInstaller adds to its program. It is known by the cookie at its end, which
 * follows the table of contents.
 */
public final class PyInstaller extends EmbeddableUnopenedFormat {

  public PyInstaller() {
    super("PyInstaller", FileType.OTHER, Magic.text("MEI\014\013\012\013\016"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    long tableSize = probe.big(16, 4);
    long cookieSize = probe.big(8, 4) - probe.big(12, 4) - tableSize;
    return tableSize > 0 && (cookieSize == 24 || cookieSize == 88);
  }
}
