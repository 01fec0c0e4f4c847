package dev.sigscan.internal.format;

import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.util.Objects;

/** Keeps the failure of one part of a document from ending the others. */
public final class Parts {
  /** The reading of one part. */
  public interface Reading {
    void run() throws IOException;
  }

  private Parts() {}

  public static void read(String name, MemberSink sink, Reading reading) throws IOException {
    try {
      reading.run();
    } catch (IOException | RuntimeException e) {
      sink.checkpoint();
      sink.problem(
          e instanceof LimitException limit ? limit.code() : ProblemCode.DAMAGED,
          name
              + ": "
              + Objects.requireNonNullElse(e.getMessage(), "the data is cut short or corrupt"));
    }
  }
}
