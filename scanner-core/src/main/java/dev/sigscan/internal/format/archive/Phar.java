package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopenedFormat;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;

/**
 * PHP archives with compressed files. The manifest follows the last statement of a script. Most
 * archives store their files plainly, and those are scanned as raw bytes.
 */
public final class Phar extends EmbeddableUnopenedFormat {
  private static final String LAST_STATEMENT = "__HALT_COMPILER();";
  private static final int DEFLATE_OR_BZIP2 = 0x3000;

  public Phar() {
    super("compressed Phar", FileType.OTHER, Magic.text(LAST_STATEMENT));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    int manifest = LAST_STATEMENT.length();
    if (probe.has(manifest + 1, "?>")) {
      manifest += probe.has(manifest + 3, "\r\n") ? 5 : probe.has(manifest + 3, "\n") ? 4 : 3;
    }
    long size = probe.little(manifest, 4);
    long files = probe.little(manifest + 4, 4);
    return size < probe.size()
        && isBetween(files, 1, size / 24)
        && probe.byteAt(manifest + 8) >> 4 == 1
        && (probe.little(manifest + 10, 4) & DEFLATE_OR_BZIP2) != 0;
  }
}
