package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;

/** Disc images that have only a UDF tree. */
public final class Udf extends Unopened {
  public Udf() {
    super("UDF", FileType.UDF, Magic.text("BEA01").at(32769));
  }
}
