package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.parse.SignatureSink;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.List;

/** The lines of the files that hold no detections: ignore lists and file-type rules. */
public final class ListFormats {
  private ListFormats() {}

  /** An {@code .ign} line names a file and a line too, but as in ClamAV only the name counts. */
  public static void ignore(LineField line, SignatureSink sink) throws SyntaxException {
    List<LineField> fields = line.split(':', 1, 3, "Name, Name:Md5OfLine or File:Line:Name");
    String name = fields.get(fields.size() == 3 ? 2 : 0).name().replaceFirst("\\.UNOFFICIAL$", "");
    String checksum = fields.size() == 2 ? fields.get(1).text() : "";
    if (fields.size() == 2 && !checksum.matches("\\p{XDigit}{32}")) {
      throw fields.get(1).fault("expected the MD5 of the signature's line");
    }
    sink.add(new Signature.Ignore(name, checksum));
  }

  public static void fileType(LineField line, SignatureSink sink) throws SyntaxException {
    List<LineField> fields =
        line.split(':', 6, 8, "Kind:Offset:Magic:Name:FromType:ToType[:MinLevel[:MaxLevel]]");
    if (!EngineLevel.admits(fields, 6)) {
      sink.unsupported(EngineLevel.OTHER_ENGINE);
      return;
    }
    long kind = fields.get(0).number("the kind");
    FileType type = TargetBlock.type(fields.get(5));
    Pattern pattern = HexParser.parse(fields.get(2), OffsetParser.parse(fields.get(1), Target.ANY));
    if (type == FileType.IGNORED) {
      sink.unsupported("rule to leave a file type unscanned");
    } else if (kind == 1) {
      sink.add(new Signature.TypeMarker(pattern, type));
    } else if (kind != 0) {
      sink.unsupported("partition type rule");
    } else if (pattern.elements().size() == 1
        && pattern.elements().get(0) instanceof MaskedBytes bytes
        && bytes.isExact()) {
      sink.add(new Signature.Magic(fields.get(1).number("the offset"), bytes, type));
    } else {
      throw fields.get(2).fault("a rule of kind 0 takes plain hex digits");
    }
  }
}
