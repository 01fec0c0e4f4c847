package dev.sigscan.internal.format.office;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;

/**
 * Converts UTF-16 without a byte order mark to UTF-8, since no signature matches it as it is
 * stored.
 */
final class WideText {
  private WideText() {}

  /** Gives the text as UTF-8. */
  static void give(Member member, Content text, MemberSink sink) throws IOException {
    sink.guessing()
        .written(
            member,
            out -> {
              Writer narrow = new OutputStreamWriter(out, UTF_8);
              new InputStreamReader(text.stream(), UTF_16LE).transferTo(narrow);
              narrow.flush();
            });
  }
}
