package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.ProblemCode;

/** A format whose files are always encrypted. */
public abstract class Encrypted extends Format {
  Encrypted(String name, Magic... magics) {
    super(name, FileType.OTHER, magics);
  }

  static void report(Format format, MemberSink sink) {
    sink.problem(ProblemCode.ENCRYPTED, "the data is encrypted with " + format.name());
  }

  @Override
  public final void read(Content content, MemberSink sink) {
    report(this, sink);
  }
}
