package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Disc images that have only a UDF tree. */
public final class Udf extends Unopened {

  public Udf() {
    super("UDF", FileType.UDF, Magic.text("BEA01").at(32769));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.byteAt(32768) == 0 && probe.byteAt(32774) == 1;
  }
}
