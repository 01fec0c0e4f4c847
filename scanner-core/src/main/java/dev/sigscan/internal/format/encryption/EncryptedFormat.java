package dev.sigscan.internal.format.encryption;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;

/**
 * A format whose files are always encrypted. It reads nothing, and reports the file as not scanned.
 */
public class EncryptedFormat extends Format {
  EncryptedFormat(String name, Magic... magics) {
    super(name, FileType.OTHER, magics);
  }

  /** The same format, for only those files with its magic that also pass the test. */
  final EncryptedFormat where(HeaderTest test) {
    return new EncryptedFormat(name(), magics().toArray(Magic[]::new)) {
      @Override
      protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
        return test.passes(probe);
      }
    };
  }

  static void report(Format format, MemberSink sink) {
    sink.problem(ProblemCode.ENCRYPTED, "the data is encrypted with " + format.name());
  }

  @Override
  public final void read(Content content, MemberSink sink) {
    report(this, sink);
  }
}
