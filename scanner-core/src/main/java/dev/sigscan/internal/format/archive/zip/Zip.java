package dev.sigscan.internal.format.archive.zip;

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
import java.util.zip.Inflater;

/**
 * ZIP archives: the members that the central directory lists, and those in the gaps between them.
 */
public final class Zip extends Format implements Embeddable {
  private static final String LOCAL = "PK\3\4";

  public Zip() {
    super(
        "ZIP",
        FileType.ZIP,
        Magic.text(LOCAL),
        Magic.text("PK00" + LOCAL),
        Magic.text("PK\7\10" + LOCAL));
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
  protected boolean hasSoundHeader(HeaderProbe probe) {
    return probe.size() >= ZipRecord.LOCAL_SIZE;
  }

  /** Archivers go by the end record, so its members count whatever their own headers look like. */
  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text(LOCAL), Magic.text("PK\5\6"));
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    HeaderProbe header = HeaderProbe.at(whole, start);
    if (header.has(0, LOCAL)) {
      return ZipRecord.isUsualLocal(header) ? start : CHANCE;
    }
    ZipDirectory directory = ZipDirectory.endingAt(start, whole);
    // A file at position zero would be taken for one that has been read.
    return directory == null ? CHANCE : Math.max(1, directory.earliestMember(whole));
  }

  @Override
  public boolean readsLaterOnes() {
    return true;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Inflater inflater = new Inflater(true);
    try {
      new ZipReader(new BufferedContent(content), sink, inflater).run();
    } finally {
      inflater.end();
    }
  }
}
