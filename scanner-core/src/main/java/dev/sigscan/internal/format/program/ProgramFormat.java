package dev.sigscan.internal.format.program;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.Executable;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.util.function.LongUnaryOperator;

/** A program. It has no members, but signatures for its target apply wherever it is embedded. */
abstract class ProgramFormat extends Format implements Embeddable {
  ProgramFormat(String name, FileType type, Magic magic) {
    super(name, type, magic);
  }

  /** A program goes on until the next one after its sections, since it may have an overlay. */
  @Override
  public long length(Content rest, LongUnaryOperator nextOfItsKind) throws IOException {
    Executable program = Executable.parse(type(), rest);
    if (program == null) {
      return 0;
    }
    return nextOfItsKind.applyAsLong(
        program.sections().stream()
            .mapToLong(section -> section.offset() + section.size())
            .filter(end -> end <= rest.size())
            .max()
            .orElse(0));
  }

  @Override
  public void read(Content content, MemberSink sink) {
    // Nothing is accounted for, so all of it is searched for embedded files.
  }
}
