package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.parse.SignatureSink;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.List;

/** The lines of {@code .db} and {@code .ndb} files. */
public final class BodyFormats {
  private BodyFormats() {}

  public static void basic(LineField line, SignatureSink sink) throws SyntaxException {
    List<LineField> fields = line.split('=', 2, 2, "Name=HexPattern");
    sink.add(
        Rule.of(fields.get(0).name(), Target.ANY, HexParser.parse(fields.get(1), Offset.ANYWHERE)));
  }

  public static void extended(LineField line, SignatureSink sink) throws SyntaxException {
    List<LineField> fields =
        line.split(':', 4, 6, "Name:Target:Offset:HexPattern[:MinLevel[:MaxLevel]]");
    if (!EngineLevel.admits(fields, 4)) {
      sink.unsupported(EngineLevel.OTHER_ENGINE);
      return;
    }
    Target target = TargetBlock.target(fields.get(1));
    LineField offset = fields.get(2);
    if (offset.startsWith("$")) {
      int group = SubsignatureParser.macroGroup(offset.skip(1));
      sink.add(new Signature.MacroMember(group, HexParser.parse(fields.get(3), Offset.ANYWHERE)));
    } else {
      Pattern pattern = HexParser.parse(fields.get(3), OffsetParser.parse(offset, target));
      sink.add(Rule.of(fields.get(0).name(), target, pattern));
    }
  }
}
