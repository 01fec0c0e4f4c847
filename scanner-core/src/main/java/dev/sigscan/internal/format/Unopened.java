package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.util.HexFormat;

/**
 * A container that is recognised, but that no reader opens.
 *
 * @param proof more bytes of its header in hex, which tell it from text that starts alike
 */
record Unopened(String format, int offset, String proof) implements Unpacker {
  Unopened(String format) {
    this(format, 0, "");
  }

  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
    if (HexFormat.of().formatHex(content.bytes(offset, proof.length() / 2)).equals(proof)) {
      sink.problem(ProblemCode.UNSUPPORTED, format + " files cannot be opened");
    }
  }
}
