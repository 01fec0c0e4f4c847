package dev.sigscan.internal.format.office;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;

/** Documents of Hangul Word Processor 3. */
public final class Hwp3 extends Unopened {
  public Hwp3() {
    super("HWP 3", FileType.HWP3, Magic.text("HWP Document File V3.00 \032\1\2\3\4\5"));
  }

  /** The text follows the settings and a summary, whose sizes are fixed. */
  @Override
  protected boolean hasSoundHeader(Probe probe) {
    return probe.size() > 1166;
  }
}
