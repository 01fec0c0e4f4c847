package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Files from the Unix pack, which gzip still reads. */
public final class UnixPack extends UnopenedFormat {

  public UnixPack() {
    super("pack", FileType.OTHER, Magic.hex("1f1e"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    int longestCode = probe.byteAt(6);
    if (!isBetween(longestCode, 1, 25)
        || !isBetween(probe.big(2, 4), probe.size() / 4, probe.size() * 8)) {
      return false;
    }
    // The numbers of codes of each length must fill a Huffman tree. The last is stored less 2.
    long free = 1;
    for (int length = 1; length <= longestCode && free >= 0; length++) {
      free = 2 * free - probe.byteAt(6 + length);
    }
    return free == 2;
  }
}
