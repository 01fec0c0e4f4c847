package dev.sigscan.internal.format.disk;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;

/** Disc images. Every volume's tree is walked, since a file may be listed in one alone. */
public final class Iso9660 extends Format {
  public Iso9660() {
    super("ISO 9660", FileType.ISO9660, Magic.text("CD001").at(IsoWalk.FIRST_DESCRIPTOR + 1));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    new IsoWalk(content, sink).run();
  }
}
