package dev.sigscan.internal.format.program;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;
import java.util.List;

/** A compiled AutoIt script, alone or inside its interpreter. */
public final class AutoIt extends Unopened implements Embeddable {
  public AutoIt() {
    super("AutoIt", FileType.AUTOIT, Magic.hex("994c530a86d6487d41553321454130").at(8));
  }

  @Override
  public List<Magic> landmarks() {
    return magics();
  }

  @Override
  public long confirm(Content whole, long start) {
    return start;
  }
}
