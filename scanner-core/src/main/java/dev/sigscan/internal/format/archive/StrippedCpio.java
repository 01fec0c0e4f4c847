package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/**
 * The payload of an RPM with files over 4 GiB, or of RPM 6. Names and sizes are in the package's
 * header alone.
 */
public final class StrippedCpio extends Unopened {

  public StrippedCpio() {
    super("RPM large-file payload", FileType.OTHER, Magic.text("07070X0000"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(14, "\0\0");
  }
}
