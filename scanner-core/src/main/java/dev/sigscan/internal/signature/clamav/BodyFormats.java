package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.SignatureSink;
import dev.sigscan.internal.signature.SyntaxException;
import java.util.List;

/** The lines of {@code .db} and {@code .ndb} files. */
public final class BodyFormats {
  private BodyFormats() {}

  public static void basic(Field line, SignatureSink sink) throws SyntaxException {
    List<Field> fields = line.split('=', 2, 2, "Name=HexPattern");
    sink.rule(Rule.of(fields.get(0).name(), HexParser.parse(fields.get(1), Offset.ANYWHERE)));
  }

  public static void extended(Field line, SignatureSink sink) throws SyntaxException {
    List<Field> fields =
        line.split(':', 4, 6, "Name:Target:Offset:HexPattern[:MinLevel[:MaxLevel]]");
    if (!EngineLevel.admits(fields, 4)) {
      sink.unsupported(EngineLevel.OTHER_ENGINE);
    } else if (!fields.get(1).is("*") && fields.get(1).number("the target") != 0) {
      sink.unsupported("file-type target");
    } else {
      Offset offset = OffsetParser.parse(fields.get(2));
      sink.rule(Rule.of(fields.get(0).name(), HexParser.parse(fields.get(3), offset)));
    }
  }
}
