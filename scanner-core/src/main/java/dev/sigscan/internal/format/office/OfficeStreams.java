package dev.sigscan.internal.format.office;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apache.commons.io.EndianUtils.readSwappedUnsignedInteger;
import static org.apache.commons.io.EndianUtils.readSwappedUnsignedShort;

import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.poi.poifs.filesystem.DocumentEntry;
import org.apache.poi.poifs.filesystem.DocumentInputStream;

/** The streams of an OLE2 file that wrap other files, or tell that the document is encrypted. */
final class OfficeStreams {
  private static final int WORD_ENCRYPTED = 0x100;
  private static final int EXCEL_FILE_PASS = 0x2f;
  private static final int EXCEL_EOF = 0x0a;
  private static final long POWERPOINT_ENCRYPTED = 0xf3d1c4dfL;
  private static final int POWERPOINT_OBJECT = 0x1011;
  private static final int HEAD = 8192;

  /** Size, kind 2, label, source path, four bytes, and the length of a temporary path. */
  private static final Pattern PACKAGE =
      Pattern.compile("(?s).{4}\\x02\\x00([^\\x00]*+)\\x00[^\\x00]*+\\x00..\\x03\\x00.{4}");

  private OfficeStreams() {}

  static void open(DocumentEntry stream, String path, MemberSink sink) throws IOException {
    String name = stream.getName().toLowerCase(Locale.ROOT);
    if (isEncrypted(name, stream)) {
      sink.problem(ProblemCode.ENCRYPTED, "the document is encrypted");
    } else if (name.equals("\1ole10native")) {
      nativeObject(stream, path, sink);
    } else if (name.equals("powerpoint document") && !isEncryptedPresentation(stream)) {
      presentationObjects(new DocumentInputStream(stream), path, sink);
    }
  }

  private static boolean isEncrypted(String name, DocumentEntry stream) throws IOException {
    return switch (name) {
      case "encryptedpackage", "\tdrmcontent" -> true;
      case "worddocument" ->
          stream.getSize() >= 12
              && (readSwappedUnsignedShort(head(stream), 10) & WORD_ENCRYPTED) != 0;
      case "workbook", "book" -> hasFilePass(head(stream));
      case "powerpoint document" -> isEncryptedPresentation(stream);
      default -> false;
    };
  }

  private static boolean hasFilePass(byte[] records) {
    for (int at = 0;
        at + 4 <= records.length;
        at += 4 + readSwappedUnsignedShort(records, at + 2)) {
      int id = readSwappedUnsignedShort(records, at);
      if (id == EXCEL_FILE_PASS || id == EXCEL_EOF) {
        return id == EXCEL_FILE_PASS;
      }
    }
    return false;
  }

  private static boolean isEncryptedPresentation(DocumentEntry stream) throws IOException {
    return stream.getParent().hasEntryCaseInsensitive("Current User")
        && stream.getParent().getEntryCaseInsensitive("Current User") instanceof DocumentEntry user
        && user.getSize() >= 16
        && readSwappedUnsignedInteger(head(user), 12) == POWERPOINT_ENCRYPTED;
  }

  private static void nativeObject(DocumentEntry stream, String path, MemberSink sink)
      throws IOException {
    Matcher wrapper = PACKAGE.matcher(new String(head(stream), ISO_8859_1));
    InputStream in = new DocumentInputStream(stream);
    boolean packaged = wrapper.lookingAt();
    if (packaged) {
      in.skipNBytes(wrapper.end() - 4);
      in.skipNBytes(readSwappedUnsignedInteger(in));
    }
    long size = readSwappedUnsignedInteger(in);
    sink.stream(
        Member.named(packaged ? wrapper.group(1) : path + "/data"), () -> limited(in, size));
  }

  /** Embedded objects are top-level records, so containers are stepped over. */
  private static void presentationObjects(InputStream in, String path, MemberSink sink)
      throws IOException {
    int count = 0;
    for (byte[] header = in.readNBytes(8); header.length == 8; header = in.readNBytes(8)) {
      InputStream body = limited(in, readSwappedUnsignedInteger(header, 4));
      if (readSwappedUnsignedShort(header, 2) == POWERPOINT_OBJECT) {
        Member member = Member.named(path + "/object " + ++count);
        if (readSwappedUnsignedShort(header, 0) >> 4 == 0) {
          sink.stream(member, () -> body);
        } else {
          long size = readSwappedUnsignedInteger(body);
          // PowerPoint may leave the zlib stream unfinished, so the stated size ends it.
          try (InputStream inflated = new InflaterInputStream(CloseShieldInputStream.wrap(body))) {
            sink.stream(member, () -> limited(inflated, size));
          }
        }
      }
      IOUtils.consume(body);
    }
  }

  private static InputStream limited(InputStream in, long size) throws IOException {
    return BoundedInputStream.builder().setInputStream(in).setMaxCount(size).get();
  }

  private static byte[] head(DocumentEntry stream) throws IOException {
    return new DocumentInputStream(stream).readNBytes(HEAD);
  }
}
