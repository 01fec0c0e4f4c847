package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import java.io.IOException;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.DocumentEntry;
import org.apache.poi.poifs.filesystem.DocumentInputStream;
import org.apache.poi.poifs.filesystem.Entry;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;

/** OLE2 compound files: Office 97 documents, VBA projects, installers and Outlook messages. */
public final class Ole2 extends Format implements Embeddable {
  public Ole2() {
    super("OLE2", FileType.MSOLE2, Magic.hex("d0cf11e0a1b11ae1"));
  }

  @Override
  public List<Magic> landmarks() {
    return magics();
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe header = Probe.at(whole, start);
    return header.little(28, 2) == 0xfffe ? start : CHANCE;
  }

  @Override
  public long length(Content rest, LongUnaryOperator nextOfItsKind) {
    return nextOfItsKind.applyAsLong(0);
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    try (POIFSFileSystem files = new POIFSFileSystem(new ContentFileChannel(content), true)) {
      walk(files.getRoot(), "", sink);
    }
  }

  private static void walk(DirectoryNode storage, String prefix, MemberSink sink)
      throws IOException {
    for (Entry entry : storage) {
      String path = prefix + entry.getName().replaceFirst("^\\p{Cntrl}", "");
      if (entry instanceof DirectoryNode inner) {
        sink.checkpoint();
        walk(inner, path + "/", sink);
      } else if (entry instanceof DocumentEntry stream && stream.getSize() != 0) {
        sink.stream(Member.named(path), () -> new DocumentInputStream(stream));
        sink.attempt(path, () -> OfficeStreams.open(stream, path, sink));
      }
    }
    if (storage.hasEntryCaseInsensitive("dir") && storage.hasEntryCaseInsensitive("_VBA_PROJECT")) {
      sink.attempt(prefix + "dir", () -> VbaProject.open(storage, prefix, sink));
    }
  }
}
