package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Unpacker;
import dev.sigscan.internal.format.io.Cursor;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveInputStream;

/** Cpio: binary in both byte orders, odc, newc and crc. */
public final class Cpio implements Unpacker {
  private static final int BINARY_HEADER = 26;
  private static final int NAME_SIZE_AT = 20;

  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
    if (!startsWithHeader(content)) {
      return;
    }
    Cursor in = new Cursor(content);
    CpioArchiveInputStream cpio = new CpioArchiveInputStream(in, 1, "UTF-8");
    for (CpioArchiveEntry entry; (entry = cpio.getNextEntry()) != null; ) {
      long size = entry.getSize();
      Member member = new Member(entry.getName(), size, size, Member.UNKNOWN);
      if (entry.isSymbolicLink() && size <= content.size() - in.position()) {
        sink.content(member, content.slice(in.position(), size));
        skipLink(cpio, sink);
      } else if ((size > 0 || !entry.isDirectory())
          && !sink.stream(member, () -> cpio)
          && in.position() >= content.size()) {
        return;
      }
    }
    Slack.give(content, in.position(), content.size(), sink);
  }

  private static void skipLink(InputStream cpio, MemberSink sink) throws IOException {
    try {
      cpio.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // GNU cpio writes no checksum for a link, and the library expects one.
      sink.checkpoint();
    }
  }

  /** The magic numbers are short enough to turn up by chance. */
  private static boolean startsWithHeader(Content content) throws IOException {
    String head = new String(content.bytes(0, 4096), StandardCharsets.ISO_8859_1);
    if (head.startsWith("0707")) {
      return head.matches("(?s)\\p{XDigit}{76}.*");
    } else if (head.length() <= BINARY_HEADER) {
      return false;
    }
    int low = head.charAt(0) == 0xc7 ? 0 : 1;
    int nameSize = head.charAt(NAME_SIZE_AT + low) | head.charAt(NAME_SIZE_AT + 1 - low) << 8;
    return head.indexOf(0, BINARY_HEADER) == BINARY_HEADER + nameSize - 1;
  }
}
