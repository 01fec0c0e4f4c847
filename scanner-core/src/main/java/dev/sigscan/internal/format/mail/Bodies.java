package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.office.ActiveMime;
import dev.sigscan.internal.format.text.EncodedText;
import dev.sigscan.internal.format.text.Lines;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Makes members of the bodies of mail parts. */
final class Bodies {
  private Bodies() {}

  static void exact(Member member, Content body, boolean text, MemberSink sink) throws IOException {
    ActiveMime.give(member, body, sink);
    if (text) {
      inlineFiles(body, sink);
    }
  }

  /** Gives text as ClamAV stores it: no zero bytes, and a line feed at the end of every line. */
  static void text(Member member, Content body, boolean squeezeBlankLines, MemberSink sink)
      throws IOException {
    try (Spool text = sink.spool()) {
      if (Mail.HEADER.matcher(head(body)).lookingAt() && body.size() > 0 && squeezeBlankLines) {
        // Or a log whose paragraphs all start with "Date: " would be mail within mail to any depth.
        text.write('\n');
      }
      copyLines(new Lines(body), text, squeezeBlankLines);
      if (text.size() > 0) {
        exact(member, text.content(), true, sink);
      }
    }
  }

  static void uuencoded(Member member, Content body, MemberSink sink) throws IOException {
    if (head(body).contains("begin ")) {
      new EncodedText().read(body, sink);
    } else {
      EncodedText.uudecode(member.name(), new Lines(body), sink);
      inlineFiles(body, sink);
    }
  }

  private static void copyLines(Lines in, Spool out, boolean squeeze) throws IOException {
    int lineEnds = 1;
    for (int c; (c = in.read()) >= 0; ) {
      if (c == '\n' || (c == '\r' && in.peek() != '\n')) {
        if (++lineEnds <= 2 || !squeeze) {
          out.write('\n');
        }
      } else if (c != 0 && c != '\r') {
        out.write(c);
        lineEnds = 0;
      }
    }
    if (lineEnds == 0) {
      out.write('\n');
    }
  }

  private static void inlineFiles(Content body, MemberSink sink) throws IOException {
    if (!EncodedText.starts(head(body))) {
      new EncodedText().read(body, sink);
    }
    Lines lines = new Lines(body);
    for (String line; (line = lines.next()) != null; ) {
      if (line.equals("-----BEGIN PGP MESSAGE-----")) {
        sink.problem(ProblemCode.ENCRYPTED, "the mail holds a PGP message");
      } else if (line.startsWith("=ybegin ")) {
        sink.problem(ProblemCode.UNSUPPORTED, "yEnc data is not decoded");
      }
    }
  }

  private static String head(Content body) throws IOException {
    return new String(body.bytes(0, 1024), StandardCharsets.ISO_8859_1);
  }
}
