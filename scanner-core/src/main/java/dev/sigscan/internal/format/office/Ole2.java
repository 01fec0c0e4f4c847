package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Parts;
import dev.sigscan.internal.format.Unpacker;
import java.io.IOException;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.DocumentEntry;
import org.apache.poi.poifs.filesystem.DocumentInputStream;
import org.apache.poi.poifs.filesystem.Entry;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;

/** OLE2 compound files: Office 97 documents, VBA projects, installers and Outlook messages. */
public final class Ole2 implements Unpacker {
  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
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
        Parts.read(path, sink, () -> OfficeStreams.open(stream, path, sink));
      }
    }
    if (storage.hasEntryCaseInsensitive("dir") && storage.hasEntryCaseInsensitive("_VBA_PROJECT")) {
      Parts.read(prefix + "dir", sink, () -> VbaProject.open(storage, prefix, sink));
    }
  }
}
