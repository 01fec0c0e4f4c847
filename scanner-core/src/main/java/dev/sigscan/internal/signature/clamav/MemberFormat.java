package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.signature.MemberRule;
import dev.sigscan.internal.signature.Range;
import dev.sigscan.internal.signature.parse.SignatureSink;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.List;
import java.util.OptionalLong;

/** The lines of {@code .cdb} files. */
public final class MemberFormat {
  private static final String LAYOUT =
      "Name:Container:ContainerSize:NameRegex:PackedSize:Size:Encrypted:Position:Crc:Unused[:MinLevel[:MaxLevel]]";

  private MemberFormat() {}

  public static void parse(LineField line, SignatureSink sink) throws SyntaxException {
    List<LineField> fields = line.split(':', 10, 12, LAYOUT);
    if (!EngineLevel.admits(fields, 10)) {
      sink.unsupported(EngineLevel.OTHER_ENGINE);
      return;
    }
    sink.add(
        new MemberRule(
            fields.get(0).name(),
            fields.get(1).is("*") ? FileType.ANY : TargetBlock.type(fields.get(1)),
            range(fields.get(2), "the container's size"),
            fields.get(3).is("*")
                ? null
                : SubsignatureParser.expression(fields.get(3), fields.get(3).text(), "s"),
            range(fields.get(4), "the packed size"),
            range(fields.get(5), "the size"),
            range(fields.get(6), "the encryption flag"),
            range(fields.get(7), "the position"),
            crc(fields.get(8))));
  }

  private static Range range(LineField field, String what) throws SyntaxException {
    if (field.is("*")) {
      return Range.ALL;
    }
    return field.indexOf('-') >= 0
        ? field.range(what)
        : new Range(field.number(what), field.number(what));
  }

  private static OptionalLong crc(LineField field) throws SyntaxException {
    if (field.is("*") || field.isEmpty()) {
      return OptionalLong.empty();
    } else if (!field.text().matches("\\p{XDigit}{1,8}")) {
      throw field.fault("the CRC must be up to 8 hex digits, or *");
    }
    return OptionalLong.of(Long.parseLong(field.text(), 16));
  }
}
