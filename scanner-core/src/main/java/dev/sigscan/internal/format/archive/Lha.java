package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.EmbeddableUnopenedFormat;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** LHA, LArc and PMarc archives, also self-extracting ones. */
public final class Lha extends EmbeddableUnopenedFormat {
  private static final int LEVEL = 20;
  private static final Set<String> METHODS =
      Set.of(
          "-lh0-", "-lh1-", "-lh2-", "-lh3-", "-lh4-", "-lh5-", "-lh6-", "-lh7-", "-lhd-", "-lhx-",
          "-lzs-", "-lz4-", "-lz5-", "-pm0-", "-pm1-", "-pm2-");

  public Lha() {
    super("LHA", FileType.LHA_LZH, Magic.text("-l").at(2), Magic.text("-pm").at(2));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return METHODS.contains(probe.text(2, 5)) && probe.byteAt(LEVEL) <= 3;
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(
        Magic.text("-lh1-").at(2),
        Magic.text("-lh5-").at(2),
        Magic.text("-lh6-").at(2),
        Magic.text("-lh7-").at(2));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe probe) throws IOException {
    long packed = probe.little(7, 4);
    if (!hasSoundHeader(probe)
        || packed == 0
        || packed > probe.size()
        || packed > probe.little(11, 4)) {
      return false;
    }
    if (probe.byteAt(LEVEL) == 2) {
      return probe.byteAt(19) == 0x20 && isBetween(probe.little(0, 2), 26, 4096);
    }
    int length = probe.byteAt(0);
    return length >= 22 + probe.byteAt(21)
        && (probe.text(2, length).chars().sum() & 0xff) == probe.byteAt(1);
  }
}
