package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.Cursor;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveInputStream;

/** Cpio: binary in both byte orders, odc, newc and crc. */
public final class Cpio extends Format {
  private static final int BINARY_HEADER = 26;
  private static final int NAME_SIZE_AT = 20;

  public Cpio() {
    super(
        "cpio",
        FileType.CPIO_NEWC,
        Magic.text("070701"),
        Magic.text("070702").typed(FileType.CPIO_CRC),
        Magic.text("070707").typed(FileType.CPIO_ODC),
        Magic.hex("71c7").typed(FileType.CPIO_OLD),
        Magic.hex("c771").typed(FileType.CPIO_OLD));
  }

  @Override
  public boolean hasType(FileType other) {
    return other == FileType.CPIO_NEWC
        || other == FileType.CPIO_CRC
        || other == FileType.CPIO_ODC
        || other == FileType.CPIO_OLD;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {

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
    sink.understood(0, in.position());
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
  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    String head = probe.text(0, 4096);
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
