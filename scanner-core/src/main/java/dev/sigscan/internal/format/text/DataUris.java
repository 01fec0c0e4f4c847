package dev.sigscan.internal.format.text;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.TextEncodingFormat;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.regex.Pattern;

/** The {@code data:} URIs of any text: style sheets, attributes, SVG, scripts or JSON. */
public final class DataUris extends TextEncodingFormat {
  private static final int LONGEST_HEADER = 300;
  private static final MemberInfo MEMBER = MemberInfo.named("data-uri");
  private static final Pattern BASE64 = Pattern.compile("(?is).*;\\s*base64\\s*");

  /** Scripts are full of {@code data:} that is no URI, so without base64 the type must be known. */
  private static final Pattern MEDIA_TYPE =
      Pattern.compile(
          "(?is)\\s*(?:(?:text|image|application|audio|video|font|message|attachment)/.*|;.*)?");

  public DataUris() {
    super("data URI", FileType.OTHER);
  }

  @Override
  public List<String> landmarks() {
    return List.of("data:");
  }

  @Override
  public long readAt(Content whole, long landmark, MemberSink sink) throws IOException {
    TextLineReader in = new TextLineReader(whole, Math.max(0, landmark - 1));
    int opener = landmark > 0 ? in.read() : ' ';
    in.seek(landmark + "data:".length());
    StringBuilder header = new StringBuilder();
    for (int c; (c = TextEscapes.read(in)) != ','; header.append((char) c)) {
      if (c < 0 || ":{}()[]<>\0".indexOf(c) >= 0 || header.length() == LONGEST_HEADER) {
        return landmark;
      }
    }
    int closer =
        opener == '(' ? ')' : opener == '"' || opener == '\'' || opener == '`' ? opener : ' ';
    if (header.indexOf(";") >= 0 && BASE64.matcher(header).matches()) {
      base64(in, closer, sink);
    } else if (!Character.isLetterOrDigit(opener) && MEDIA_TYPE.matcher(header).matches()) {
      percentEncoded(in, closer, sink);
    }
    return in.position();
  }

  /** Browsers drop white space from the data, so within quotes it does not end the URI. */
  private static void base64(TextLineReader in, int closer, MemberSink sink) throws IOException {
    long start = in.position();
    long end = start;
    try (Spool data = sink.spool()) {
      OutputStream decoder = new BufferedOutputStream(new Base64DecodingStream(data), 1 << 10);
      int c;
      while ((c = TextEscapes.read(in)) >= 0
          && (Base64DecodingStream.isDigit(c) || (closer != ' ' && Character.isWhitespace(c)))) {
        decoder.write(c);
        end = in.position();
      }
      decoder.flush();
      sink.content(MEMBER, data.content());
      // Anything else may go on, in the next line or the next string, as a run of base64.
      boolean ended = c == '=' || c == ')' || (c == closer && c != ' ' && !isConcatenation(in));
      if (ended) {
        sink.understood(start, end);
      }
      in.seek(end);
    }
  }

  private static boolean isConcatenation(TextLineReader in) throws IOException {
    while (Character.isWhitespace(in.peek())) {
      in.read();
    }
    return in.peek() == '+' || in.peek() == '&';
  }

  /** Without an escape the data is as it stands in the text, which is scanned anyway. */
  private static void percentEncoded(TextLineReader in, int closer, MemberSink sink)
      throws IOException {
    try (Spool data = sink.spool()) {
      boolean escaped = false;
      for (int c; (c = in.peek()) > 0 && c != closer && (closer != ' ' || c > ' '); ) {
        long at = in.position();
        in.read();
        int value = c == '%' ? TextEscapes.hex(in, 2) : -1;
        if (value < 0) {
          in.seek(at + 1);
        }
        data.write(value < 0 ? c : value);
        escaped |= value >= 0;
      }
      if (escaped) {
        sink.content(MEMBER, data.content());
      }
    }
  }
}
