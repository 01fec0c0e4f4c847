package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Unopened;
import java.io.IOException;

/** Backups from adb, which are compressed or encrypted tar files. */
public final class AndroidBackup extends Unopened {

  public AndroidBackup() {
    super("Android backup", FileType.OTHER, Magic.text("ANDROID BACKUP\n"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return isBetween(probe.byteAt(15), '1', '9')
        && (probe.has(16, "\n0\n") || probe.has(16, "\n1\n"));
  }
}
