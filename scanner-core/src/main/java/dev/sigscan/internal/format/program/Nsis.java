package dev.sigscan.internal.format.program;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Unopened;
import java.util.List;

/** The data of a Nullsoft installer, which follows its program. */
public final class Nsis extends Unopened implements Embeddable {
  public Nsis() {
    super("NSIS", FileType.NULSFT, Magic.text("\357\276\255\336NullsoftInst").at(4));
  }

  @Override
  public List<Magic> landmarks() {
    return magics();
  }

  @Override
  public long confirm(Content whole, long start) {
    return start % 512 == 0 ? start : CHANCE;
  }
}
