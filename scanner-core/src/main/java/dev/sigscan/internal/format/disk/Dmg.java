package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopenedFormat;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;

/**
 * Apple disk images. Their header is at their end, and is found by the search for embedded files,
 * which spares every other file a read there.
 */
public final class Dmg extends EmbeddableUnopenedFormat {
  private static final long LARGEST = 1L << 44;

  public Dmg() {
    super("DMG", FileType.DMG, Magic.text("koly\0\0\0\4\0\0\2\0"));
  }

  /** The list of blocks is in a property list, or in old images in a resource fork. */
  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    long dataSize = probe.big(32, 8);
    long resourceSize = probe.big(48, 8);
    long listSize = probe.big(224, 8);
    return isBetween(dataSize, 1, LARGEST)
        && (isBetween(listSize, 1, LARGEST) || isBetween(resourceSize, 1, LARGEST));
  }
}
