package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the OLE 1 header, and that of a Package, off an object's data. */
final class Ole1 {
  private static final String NAME = "object";
  private static final int EMBEDDED = 2;
  private static final int MAX_PACKAGE_HEADER = 1 << 14;

  /** A kind, the label, the original path, flags, and the temporary path with its length. */
  private static final Pattern PACKAGE =
      Pattern.compile("\\x02\\x00([^\\x00]*)\\x00[^\\x00]*\\x00.{8}[^\\x00]*\\x00", Pattern.DOTALL);

  private Ole1() {}

  static void unwrap(Content object, MemberSink sink) throws IOException {
    long at = 8;
    // The class, topic and item names.
    for (int name = 0; name < 3; name++) {
      at += 4 + number(object, at);
    }
    if (number(object, 4) != EMBEDDED || at + 4 > object.size()) {
      sink.content(Member.named(NAME), object);
      return;
    }
    Content data = sized(object, at, sink);
    if (!unwrapPackage(data, sink)) {
      sink.content(Member.named(NAME), data);
    }
    long end = at + 4 + data.size();
    if (end < object.size()) {
      sink.content(Member.named("presentation"), object.slice(end, object.size() - end));
    }
  }

  private static boolean unwrapPackage(Content data, MemberSink sink) throws IOException {
    Matcher header =
        PACKAGE.matcher(new String(data.bytes(0, MAX_PACKAGE_HEADER), StandardCharsets.ISO_8859_1));
    if (!header.lookingAt() || header.end() + 4L + number(data, header.end()) > data.size()) {
      return false;
    }
    Content file = sized(data, header.end(), sink);
    sink.content(Member.named(header.group(1)), file);
    long end = header.end() + 4L + file.size();
    sink.content(Member.named("package header"), data.slice(0, header.end()));
    sink.content(Member.named("package trailer"), data.slice(end, data.size() - end));
    return true;
  }

  /** The bytes that follow their own length. */
  private static Content sized(Content content, long at, MemberSink sink) throws IOException {
    long length = number(content, at);
    long left = content.size() - at - 4;
    if (length > left) {
      sink.problem(ProblemCode.DAMAGED, "an RTF object is cut short");
    }
    return content.slice(at + 4, Math.min(length, left));
  }

  private static long number(Content content, long at) throws IOException {
    byte[] bytes = Arrays.copyOf(content.bytes(at, 4), 4);
    return Integer.toUnsignedLong(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt());
  }
}
