package dev.sigscan.internal.format.program;

import dev.sigscan.internal.format.Probe;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** ELF files that UPX has packed. It marks them after the program headers and near their end. */
public final class PackedElf extends Packed {
  private static final String MARK = "UPX!";
  private static final int TRAILER = 36;

  /** UPX drops the table of sections, except for a few in a shared library. */
  private static final int MOST_SECTIONS = 8;

  public PackedElf() {
    super("packed ELF");
  }

  @Override
  @Nullable String packer(Probe probe) throws IOException {
    if (!probe.has(0, "\177ELF")) {
      return null;
    }
    int word = probe.byteAt(4) == 2 ? 8 : 4;
    int sizes = 28 + 3 * word;
    if (number(probe, sizes + 8, 2) > MOST_SECTIONS) {
      return null;
    }
    long afterHeaders =
        number(probe, 24 + word, word) + number(probe, sizes + 2, 2) * number(probe, sizes + 4, 2);
    boolean marked = probe.has(afterHeaders + 4, MARK) || probe.has(probe.size() - TRAILER, MARK);
    return marked ? "UPX" : null;
  }

  private static long number(Probe probe, int at, int length) throws IOException {
    return probe.byteAt(5) == 2 ? probe.big(at, length) : probe.little(at, length);
  }
}
