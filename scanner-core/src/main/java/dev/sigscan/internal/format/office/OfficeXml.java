package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.text.Base64DecodingStream;
import dev.sigscan.internal.format.text.TextLineReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The base64 data of Office XML and XDP. It needs no well-formed XML, so a fault hides nothing. */
public final class OfficeXml extends Format {
  private static final Pattern PAYLOAD_TAG =
      Pattern.compile("(?i)(?:[\\w.-]+:)?(binData|binaryData|chunk|docOleData|fldData)");
  private static final Pattern CHARACTER =
      Pattern.compile("#(?:x0*(\\p{XDigit}{1,2})|0*(\\d{1,3}))");
  private static final int MAX_NAME = 256;

  public OfficeXml() {
    super("Office XML", FileType.XML_WORD);
  }

  @Override
  public boolean hasType(FileType other) {
    return other == FileType.XML_WORD || other == FileType.XML_XL || other == FileType.XDP;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    TextLineReader in = new TextLineReader(content);
    boolean inTag = false;
    while (inTag || skipPast(in, "<")) {
      Matcher tag = PAYLOAD_TAG.matcher(readUntil(in, " \t\r\n<>/"));
      inTag = false;
      if (tag.matches() && skipAttributes(in)) {
        try (Spool data = sink.spool()) {
          inTag = decode(in, new Base64DecodingStream(data));
          sink.content(MemberInfo.named(tag.group(1)), data.content());
        }
      }
    }
  }

  /** Returns whether the element has content. */
  private static boolean skipAttributes(TextLineReader in) throws IOException {
    int last = 0;
    for (int c; (c = in.read()) >= 0 && c != '>'; last = c) {
      if (c == '"' || c == '\'') {
        skipPast(in, Character.toString(c));
      }
    }
    return last != '/';
  }

  /** Returns whether a tag, and not the end of the file, ended the text. */
  private static boolean decode(TextLineReader in, OutputStream out) throws IOException {
    for (int c; (c = in.read()) >= 0; ) {
      if (c == '&') {
        Matcher code = CHARACTER.matcher(readUntil(in, ";<"));
        if (code.matches()) {
          out.write(
              code.group(1) != null
                  ? Integer.parseInt(code.group(1), 16)
                  : Integer.parseInt(code.group(2)));
        }
      } else if (c != '<') {
        out.write(c);
      } else if (in.peek() == '!') {
        in.read();
        skipPast(in, in.read() == '[' ? "[" : "-->");
      } else if (in.peek() == '?') {
        skipPast(in, "?>");
      } else {
        return true;
      }
    }
    return false;
  }

  private static String readUntil(TextLineReader in, String stops) throws IOException {
    StringBuilder text = new StringBuilder();
    while (text.length() < MAX_NAME && in.peek() >= 0 && stops.indexOf(in.peek()) < 0) {
      text.append((char) in.read());
    }
    return text.toString();
  }

  /** The end mark has at most three characters. */
  private static boolean skipPast(TextLineReader in, String mark) throws IOException {
    int wanted = mark.chars().reduce(0, (all, c) -> all << 8 | c);
    int mask = (1 << (8 * mark.length())) - 1;
    int recent = 0;
    for (int c; (c = in.read()) >= 0; ) {
      recent = (recent << 8 | c) & mask;
      if (recent == wanted) {
        return true;
      }
    }
    return false;
  }
}
