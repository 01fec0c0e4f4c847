package dev.sigscan.internal.format.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.content.BufferedContent;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Unix ar archives with GNU, BSD or Microsoft names, which include Debian packages. */
public final class Ar extends Format {
  private static final String MAGIC = "!<arch>\n";
  private static final int HEADER = 60;
  private static final int LONGEST_NAME = 1024;
  private static final Pattern NUMBER = Pattern.compile("\\d{1,15}");
  private static final Pattern END_OF_NAME = Pattern.compile("/?[\n\0]|/$");

  public Ar() {
    super("ar", FileType.AR, Magic.text(MAGIC));
  }

  @Override
  public void read(Content whole, MemberSink sink) throws IOException {
    Content content = new BufferedContent(whole);
    Content longNames = content.slice(0, 0);
    sink.understood(0, MAGIC.length());
    for (long at = MAGIC.length(); at < content.size(); ) {
      String header = content.latin1(at, HEADER);
      if (header.startsWith("\n")) {
        // Members start at even positions, but not every tool pads them.
        at++;
        continue;
      } else if (header.chars().allMatch(next -> next == 0 || next == 0x1a)) {
        return;
      } else if (header.length() < HEADER) {
        throw new EOFException();
      }
      String name = header.substring(0, 16).stripTrailing();
      long size = number(header.substring(48, 58));
      if (size < 0) {
        throw new DamageException("an ar header is corrupt");
      }
      Content data = BinaryFields.sliceUpTo(content, at + HEADER, size);
      longNames = name.equals("//") ? data : longNames;
      give(name, data, longNames, sink);
      sink.understood(at, at + HEADER + data.size());
      if (data.size() < size) {
        throw new EOFException();
      }
      at += HEADER + size;
      at += size % 2 == 1 && Arrays.equals(content.bytes(at, 1), new byte[1]) ? 1 : 0;
    }
  }

  /** BSD puts a long name before the data, and GNU in a member of its own. */
  private static void give(String field, Content data, Content longNames, MemberSink sink)
      throws IOException {
    long bsdLength =
        field.startsWith("#1/") ? Math.min(number(field.substring(3)), data.size()) : -1;
    long gnuOffset = field.startsWith("/") ? number(field.substring(1)) : -1;
    byte[] name = field.getBytes(ISO_8859_1);
    if (bsdLength >= 0) {
      name = data.bytes(0, (int) Math.min(bsdLength, LONGEST_NAME));
    } else if (gnuOffset >= 0 && gnuOffset < longNames.size()) {
      name = longNames.bytes(gnuOffset, LONGEST_NAME);
    }
    Content file = data.from(Math.max(0, bsdLength));
    String shown = END_OF_NAME.split(new String(name, UTF_8), 2)[0];
    sink.content(
        new MemberInfo(
            shown.isEmpty() ? field : shown, file.size(), file.size(), MemberInfo.UNKNOWN),
        file);
  }

  /** A decimal field, or a negative number. */
  private static long number(String field) {
    String digits = field.trim();
    return NUMBER.matcher(digits).matches() ? Long.parseLong(digits) : -1;
  }
}
