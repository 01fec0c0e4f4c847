package dev.sigscan.internal.format.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.Fields;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;

/** Disc images. Every volume's tree is walked, since a file may be listed in one alone. */
public final class Iso9660 extends Format {
  private static final int SECTOR = 2048;
  private static final int FIRST_DESCRIPTOR = 16;
  private static final int MAX_DESCRIPTORS = 64;
  private static final int RECORD = 33;
  private static final int LONGEST_PATH = 1024;

  private record Extent(long start, long size) {}

  private record Folder(String path, Extent extent, boolean joliet) {}

  public Iso9660() {
    super("ISO 9660", FileType.ISO9660, Magic.text("CD001").at(FIRST_DESCRIPTOR * 2048L + 1));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Deque<Folder> folders = new ArrayDeque<>();
    for (int i = FIRST_DESCRIPTOR; i < FIRST_DESCRIPTOR + MAX_DESCRIPTORS; i++) {
      ByteBuffer volume = Fields.read(content, (long) i * SECTOR, SECTOR);
      if (volume.get(0) == -1) {
        noteUdf(content, i, sink);
        break;
      } else if (volume.get(0) == 1 || volume.get(0) == 2) {
        // Joliet comes later and has the better names, so it is walked first.
        folders.push(
            new Folder("", extent(volume, 156), volume.get(0) == 2 && volume.get(88) == '%'));
      }
    }
    long end =
        Fields.unsigned(Fields.read(content, (long) FIRST_DESCRIPTOR * SECTOR, SECTOR), 80)
            * SECTOR;
    sink.understood((long) FIRST_DESCRIPTOR * SECTOR, end);
    Set<Extent> seen = new HashSet<>();
    while (!folders.isEmpty()) {
      Folder folder = folders.pop();
      for (long at = 0; at < folder.extent().size(); at += SECTOR) {
        // A sector is read once, however many folders claim it.
        if (seen.add(new Extent(folder.extent().start() + at, -1))) {
          list(
              content,
              folder,
              Fields.read(content, folder.extent().start() + at, SECTOR),
              folders,
              seen,
              sink);
        }
      }
    }
  }

  private static void noteUdf(Content content, int lastDescriptor, MemberSink sink)
      throws IOException {
    if (new String(content.bytes((lastDescriptor + 1L) * SECTOR + 1, 5), ISO_8859_1)
        .equals("BEA01")) {
      sink.problem(ProblemCode.UNSUPPORTED, "the image also has a UDF tree, which is not read");
    }
  }

  private static void list(
      Content content,
      Folder folder,
      ByteBuffer sector,
      Deque<Folder> folders,
      Set<Extent> seen,
      MemberSink sink)
      throws IOException {
    for (int at = 0; at + RECORD < SECTOR && sector.get(at) != 0; at += sector.get(at) & 0xff) {
      byte[] name = new byte[Math.min(sector.get(at + 32) & 0xff, SECTOR - at - RECORD)];
      sector.get(at + RECORD, name);
      String path =
          folder.path()
              + new String(name, folder.joliet() ? UTF_16BE : ISO_8859_1)
                  .replaceFirst("\\.?;\\d+$", "");
      Extent extent = extent(sector, at);
      boolean isFolder = (sector.get(at + 25) & 2) != 0;
      if (isFolder && !(name.length == 1 && (name[0] == 0 || name[0] == 1))) {
        folders.push(
            new Folder(
                path.substring(Math.max(0, path.length() - LONGEST_PATH)) + "/",
                extent,
                folder.joliet()));
      } else if (!isFolder && extent.size() > 0 && seen.add(extent)) {
        give(content, path, extent, sector.get(at + 25) < 0, sink);
      }
    }
  }

  private static void give(
      Content content, String path, Extent extent, boolean continued, MemberSink sink)
      throws IOException {
    Member member = new Member(path, extent.size(), extent.size(), Member.UNKNOWN);
    long start = Math.min(extent.start(), content.size());
    long present = Math.min(extent.size(), content.size() - start);
    sink.content(member, content.slice(start, present));
    if (present < extent.size()) {
      sink.unreadable(member, ProblemCode.DAMAGED, "the image is cut short");
    } else if (continued) {
      sink.unreadable(
          member,
          ProblemCode.UNSUPPORTED,
          "the member is in several pieces, which are scanned apart");
    }
  }

  private static Extent extent(ByteBuffer bytes, int record) {
    long block = Fields.unsigned(bytes, record + 2) + (bytes.get(record + 1) & 0xff);
    return new Extent(block * SECTOR, Fields.unsigned(bytes, record + 10));
  }
}
