package dev.sigscan.internal.format.office;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.EndianUtils;
import org.apache.commons.io.IOUtils;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.util.RLEDecompressingInputStream;

/** The source of each module that the "dir" stream of a VBA project lists (MS-OVBA). */
final class VbaProject {
  private static final int VERSION = 0x09;
  private static final int END = 0x10;
  private static final int STREAM_NAME = 0x1a;
  private static final int SOURCE_OFFSET = 0x31;
  private static final int UNICODE_STREAM_NAME = 0x32;
  private static final int LONGEST_NAME = 1024;

  private VbaProject() {}

  static void open(DirectoryNode storage, String prefix, MemberSink sink) throws IOException {
    InputStream dir = decompressed(storage, "dir", 0);
    String name = "";
    for (int id; (id = EndianUtils.readSwappedUnsignedShort(dir)) != END; ) {
      sink.checkpoint();
      long stated = EndianUtils.readSwappedUnsignedInteger(dir);
      // The version record says 4 and holds 6.
      long size = id == VERSION ? 6 : stated;
      byte[] head = dir.readNBytes((int) Math.min(size, LONGEST_NAME));
      IOUtils.skipFully(dir, size - head.length);
      if (id == STREAM_NAME) {
        name = new String(head, ISO_8859_1);
      } else if (id == UNICODE_STREAM_NAME
          && storage.hasEntryCaseInsensitive(new String(head, UTF_16LE))) {
        name = new String(head, UTF_16LE);
      } else if (id == SOURCE_OFFSET) {
        String module = name;
        long offset = EndianUtils.readSwappedUnsignedInteger(head, 0);
        sink.macro(
            Member.named(prefix + module + ".vba"), () -> decompressed(storage, module, offset));
      }
    }
  }

  private static InputStream decompressed(DirectoryNode storage, String name, long offset)
      throws IOException {
    InputStream in =
        new BufferedInputStream(
            storage.createDocumentInputStream(storage.getEntryCaseInsensitive(name)));
    in.skipNBytes(offset);
    return new RLEDecompressingInputStream(in);
  }
}
