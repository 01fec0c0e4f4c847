package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;

/** Unix cpio archives: binary in both byte orders, odc, newc, crc and afio's. */
public final class Cpio extends Format implements Embeddable {
  private static final int LONGEST_NAME = 4096;
  private static final String TRAILER = "TRAILER!!!";

  public Cpio() {
    super(
        "cpio",
        FileType.CPIO_NEWC,
        Magic.text("070701"),
        Magic.text("070702").typed(FileType.CPIO_CRC),
        Magic.text("070707").typed(FileType.CPIO_ODC),
        Magic.text("070727").typed(FileType.CPIO_ODC),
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

  /** The magic numbers are short enough to turn up by chance, so a name must follow. */
  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    CpioHeader header = CpioHeader.of(probe.head());
    if (header == null || header.nameLength() == 0) {
      return false;
    } else if (probe.has(0, "0707") && probe.has(header.length() + header.nameLength() - 1, "\0")) {
      return true;
    }
    return header.nameLength() > 1
        && header.nameLength() <= LONGEST_NAME
        && probe
            .text(header.length(), (int) header.nameLength() - 1)
            .chars()
            .allMatch(next -> next >= ' ');
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text("070701"), Magic.text("070702"), Magic.text("070707"));
  }

  @Override
  public void read(Content whole, MemberSink sink) throws IOException {
    ContentCursor in = new ContentCursor(whole);
    while (true) {
      long start = in.position();
      CpioHeader header = CpioHeader.of(in.peek(CpioHeader.LONGEST));
      if (header == null) {
        // Later headers are found among the leftovers.
        throw in.remaining() < CpioHeader.LONGEST
            ? new EOFException()
            : new DamageException("a cpio header is corrupt");
      }
      in.skip(header.length());
      String name = in.peek((int) Math.min(header.nameLength(), LONGEST_NAME)).split("\0", 2)[0];
      sink.understood(start, in.position() + name.length());
      if (name.equals(TRAILER) && header.size() == 0) {
        return;
      }
      in.skipNBytes(header.aligned(in.position() + header.nameLength()) - in.position());
      long size = header.size();
      Content data = whole.slice(in.position(), Math.min(size, in.remaining()));
      if (size > 0 || !header.isFolder()) {
        String shown = BinaryFields.utf8(name);
        sink.content(new MemberInfo(shown, size, size, MemberInfo.UNKNOWN), data);
      }
      sink.understood(in.position(), in.position() + data.size());
      in.skipNBytes(header.aligned(in.position() + size) - in.position());
    }
  }
}
