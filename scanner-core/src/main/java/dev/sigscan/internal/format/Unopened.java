package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;

/** A format that is recognised but has no reader, so that its files do not pass as clean. */
public abstract class Unopened extends Format {
  protected Unopened(String name, FileType type, Magic... magics) {
    super(name, type, magics);
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    sink.problem(ProblemCode.UNSUPPORTED, name() + " files cannot be opened");
  }

  /** Whether a field lies in a range, both ends included. */
  protected static boolean isBetween(long value, long least, long most) {
    return value >= least && value <= most;
  }

  protected static boolean isPowerOfTwo(long value, long least, long most) {
    return Long.bitCount(value) == 1 && isBetween(value, least, most);
  }
}
