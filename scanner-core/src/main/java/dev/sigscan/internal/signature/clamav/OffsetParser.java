package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.SyntaxException;
import java.util.List;

/** Parses ClamAV's offsets: {@code *}, {@code n} and {@code EOF-n}, with an optional shift. */
public final class OffsetParser {
  private OffsetParser() {}

  public static Offset parse(Field field) throws SyntaxException {
    if (field.is("*")) {
      return Offset.ANYWHERE;
    }
    List<Field> parts = field.split(',', 1, 2, "an offset, and at most one shift");
    long shift = parts.size() == 2 ? parts.get(1).number("the offset's shift") : 0;
    Field base = parts.get(0);
    if (base.startsWith("EOF-")) {
      return new Offset(Offset.Anchor.END, -base.skip(4).number("the offset"), shift);
    }
    return new Offset(Offset.Anchor.START, base.number("the offset"), shift);
  }
}
