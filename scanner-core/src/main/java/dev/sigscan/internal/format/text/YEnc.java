package dev.sigscan.internal.format.text;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.TextEncodingFormat;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file in yEnc, which adds 42 to each byte and escapes the few that news servers change. */
public final class YEnc extends TextEncodingFormat {
  private static final Pattern BEGIN =
      Pattern.compile("(?s)=ybegin (?=.*\\bline=\\d)(?=.*\\bsize=(\\d{1,18})).*?\\bname=(.*)");

  public YEnc() {
    super("yEnc", FileType.OTHER);
  }

  @Override
  public List<String> landmarks() {
    return List.of("=ybegin ");
  }

  @Override
  public long readAt(Content whole, long landmark, MemberSink sink) throws IOException {
    if (!TextLineReader.startsLine(whole, landmark)) {
      return landmark;
    }
    TextLineReader lines = new TextLineReader(whole, landmark);
    Matcher begin = BEGIN.matcher(Objects.requireNonNullElse(lines.nextLine(), ""));
    if (!begin.matches()) {
      return lines.position();
    }
    boolean piece = lines.isAt("=ypart ");
    if (piece) {
      lines.skipLine();
    }
    try (Spool data = sink.spool()) {
      while (lines.peek() >= 0 && !lines.isAt("=yend") && !lines.isAt("=ybegin ")) {
        decodeLine(lines, data);
      }
      sink.content(MemberInfo.named(begin.group(2).strip()), data.content());
      if (piece && lines.isAt("=yend") && data.size() < Long.parseLong(begin.group(1))) {
        sink.problem(ProblemCode.UNSUPPORTED, "the yEnc data is one piece of a split file");
      }
    }
    return lines.position();
  }

  private static void decodeLine(TextLineReader lines, Spool data) throws IOException {
    for (int c; (c = lines.read()) >= 0 && !TextLineReader.isLineEnd(c); ) {
      data.write((c == '=' ? lines.read() - 64 : c) - 42);
    }
  }
}
