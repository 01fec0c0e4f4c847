package dev.sigscan.internal.format.office;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;

/** OneNote sections. */
public final class OneNote extends Unopened {
  public OneNote() {
    super("OneNote", FileType.ONENOTE, Magic.hex("e4525c7b8cd8a74daeb15378d02996d3"));
  }

  /** The magic alone is a GUID, which other files name too. */
  @Override
  protected boolean hasSoundHeader(Probe probe) {
    return probe.size() > 512;
  }
}
