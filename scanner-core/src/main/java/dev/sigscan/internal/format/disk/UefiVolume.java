package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopenedFormat;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;

/**
 * UEFI firmware volumes, also inside a capsule or a flash image. The magics name the three versions
 * of their file system.
 */
public final class UefiVolume extends EmbeddableUnopenedFormat {

  public UefiVolume() {
    super(
        "UEFI firmware",
        FileType.OTHER,
        Magic.hex("d954937a68044a4481ce0bf617d890df").at(16),
        Magic.hex("78e58c8c3d8a1c4f9935896185c32dd3").at(16),
        Magic.hex("7ac07354cb3dca4dbd6f1e9689e7349a").at(16));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.has(40, "_FVH") && isBetween(probe.byteAt(55), 1, 2);
  }
}
