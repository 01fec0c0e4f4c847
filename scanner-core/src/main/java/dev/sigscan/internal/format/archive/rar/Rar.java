package dev.sigscan.internal.format.archive.rar;

import dev.sigscan.internal.content.BufferedContent;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.util.List;

/** RAR archives from version 1.5 on, read through the junrar library. */
public final class Rar extends Format implements Embeddable {
  public Rar() {
    super("RAR", FileType.RAR, Magic.text("Rar!"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.has(4, "\032\7");
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text("Rar!\032\7"));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    // Both versions put a checksum on their first block.
    return header.byteAt(6) == 0
        ? header.byteAt(9) == 0x73
            && (header.crc32(9, (int) header.little(12, 2) - 2) & 0xffff) == header.little(7, 2)
        : header.byteAt(12) > 0 && header.crc32(12, header.byteAt(12) + 1) == header.little(8, 4);
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    new RarReader(new BufferedContent(content), sink).run();
  }
}
