package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import java.io.IOException;
import java.util.List;
import java.util.zip.Inflater;

/** ZIP: the members that the directory lists, and those in the gaps between them. */
public final class Zip extends Format implements Embeddable {
  public Zip() {
    super("ZIP", FileType.ZIP, Magic.text("PK\3\4"), Magic.text("PK00PK\3\4"));
  }

  @Override
  public boolean hasType(FileType other) {
    return other == FileType.ZIP
        || other == FileType.OOXML_WORD
        || other == FileType.OOXML_XL
        || other == FileType.OOXML_PPT
        || other == FileType.OOXML_HWP;
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text("PK\3\4"));
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe header = Probe.at(whole, start);
    long method = header.little(8, 2);
    long nameLength = header.little(26, 2);
    boolean sound =
        nameLength > 0
            && nameLength <= 4096
            && header.text(30, (int) Math.min(nameLength, 34)).chars().allMatch(c -> c >= ' ')
            && header.byteAt(4) <= 63
            && (method <= 20 || (method >= 93 && method <= 99));
    return sound ? start : CHANCE;
  }

  @Override
  public boolean readsLaterOnes() {
    return true;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Inflater inflater = new Inflater(true);
    try {
      new ZipWalk(content, sink, inflater).run();
    } finally {
      inflater.end();
    }
  }
}
