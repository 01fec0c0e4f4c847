package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.IOException;

/** Outlook's winmail.dat: attachments, bodies, and the data in MAPI properties. */
public final class Tnef extends Format {
  private static final int MESSAGE = 1;
  private static final int ATTACHMENT = 2;
  private static final int BODY = 0x800c;
  private static final int ATTACHMENT_DATA = 0x800f;
  private static final int ATTACHMENT_TITLE = 0x8010;
  private static final int MESSAGE_PROPERTIES = 0x9003;
  private static final int ATTACHMENT_PROPERTIES = 0x9005;
  private static final int SMALLEST_ATTRIBUTE = 9;

  public Tnef() {
    super("TNEF", FileType.TNEF, Magic.hex("789f3e22"));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    ContentCursor in = new ContentCursor(content);
    in.skipNBytes(6);
    String title = "attachment";
    while (in.remaining() >= SMALLEST_ATTRIBUTE) {
      int level = in.read();
      int id = (int) in.little(4) & 0xffff;
      long length = in.little(4);
      if (length > in.remaining() && level != MESSAGE && level != ATTACHMENT) {
        // What follows the last attribute is searched like any other leftover.
        return;
      }
      long start = in.position();
      Content data = in.slice(Math.min(length, in.remaining()));
      if (id == ATTACHMENT_DATA || id == BODY) {
        sink.understood(start, start + data.size());
      }
      switch (id) {
        case ATTACHMENT_TITLE -> title = data.latin1(0, 1024).replace("\0", "");
        case ATTACHMENT_DATA -> sink.content(MemberInfo.named(title), data);
        case BODY -> sink.content(MemberInfo.named("body"), data);
        case MESSAGE_PROPERTIES, ATTACHMENT_PROPERTIES -> MapiProperties.unpack(data, title, sink);
        default -> {}
      }
      if (data.size() < length) {
        throw new DamageException("a TNEF attribute is cut short");
      }
      // The checksum, which some writers get wrong or leave out.
      in.skip(2);
    }
  }
}
