package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Recognition;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;

/** Android's dynamic partitions. */
public final class AndroidSuper extends UnopenedFormat {

  public AndroidSuper() {
    super("Android super image", FileType.OTHER, Magic.text("gDla4\0\0\0").at(4096));
  }

  /** The first 4 KiB are zeros, so other files are spared the read. */
  @Override
  public Recognition recognise(HeaderProbe probe) throws IOException {
    return probe.little(0, 8) == 0 ? super.recognise(probe) : Recognition.NONE;
  }
}
