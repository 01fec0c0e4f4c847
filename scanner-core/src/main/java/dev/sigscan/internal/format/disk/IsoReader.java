package dev.sigscan.internal.format.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.FixedLengthStream;
import dev.sigscan.internal.format.io.RereadLimit;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads the files and boot images of one ISO 9660 image. Sectors that no folder leads to are left
 * to the search for embedded files.
 */
final class IsoReader {
  private static final int SECTOR = 2048;
  static final long FIRST_DESCRIPTOR = 16 * SECTOR;

  private static final int MOST_DESCRIPTORS = 64;
  private static final int RECORD = 33;
  private static final int LONGEST_PATH = 1024;
  private static final int FOLDER = 2;
  private static final int CONTINUED = 0x80;
  private static final int BOOT_ENTRY = 32;
  private static final Pattern VERSION = Pattern.compile("\\.?;\\d+$");

  /** The sizes of the three kinds of floppy disk that a boot image can stand for. */
  private static final long[] FLOPPIES = {1200 << 10, 1440 << 10, 2880 << 10};

  private record IsoExtent(long start, long size) {}

  private record IsoDirectory(String path, IsoExtent extent, boolean joliet, int blockSize) {}

  private final Content content;
  private final MemberSink sink;
  private final RereadLimit rereading;
  private final Deque<IsoDirectory> folders = new ArrayDeque<>();
  private final Set<IsoExtent> listed = new HashSet<>();
  private final Set<List<IsoExtent>> given = new HashSet<>();

  /** The earlier extents of a file that has several. */
  private final List<IsoExtent> pieces = new ArrayList<>();

  IsoReader(Content content, MemberSink sink) {
    this.content = content;
    this.sink = sink;
    rereading = new RereadLimit(content);
  }

  void run() throws IOException {
    List<Long> catalogs = new ArrayList<>();
    long at = FIRST_DESCRIPTOR;
    for (int i = 0; i < MOST_DESCRIPTORS && hasText(at + 1, "CD001"); i++, at += SECTOR) {
      ByteBuffer volume = BinaryFields.read(content, at, SECTOR);
      sink.understood(at, at + SECTOR);
      if (volume.get(0) == 0 && hasText(at + 7, "EL TORITO")) {
        catalogs.add(BinaryFields.unsigned(volume, 71) * SECTOR);
      } else if (volume.get(0) == 1 || volume.get(0) == 2) {
        int stated = volume.getChar(128);
        int blockSize = stated == 512 || stated == 1024 ? stated : SECTOR;
        boolean joliet = volume.get(0) == 2 && volume.get(88) == '%';
        // Joliet comes later and has the better names, so it is walked first.
        folders.push(new IsoDirectory("", extent(volume, 156, blockSize), joliet, blockSize));
      }
    }
    if (hasText(at + 1, "BEA01")) {
      sink.problem(ProblemCode.UNSUPPORTED, "the image also has a UDF tree, which is not read");
    }
    while (!folders.isEmpty()) {
      list(folders.pop());
    }
    for (long catalog : catalogs) {
      giveBootImages(catalog);
    }
  }

  private boolean hasText(long at, String text) throws IOException {
    return content.latin1(at, text.length()).equals(text);
  }

  private void list(IsoDirectory folder) throws IOException {
    IsoExtent extent = folder.extent();
    if (!listed.add(extent)) {
      return;
    }
    for (long at = extent.start(); at < extent.start() + extent.size(); at += SECTOR) {
      int length = (int) Math.min(SECTOR, content.size() - at);
      if (at >= content.size()) {
        sink.problem(ProblemCode.DAMAGED, "the image is cut short");
        break;
      }
      rereading.add(SECTOR);
      ByteBuffer sector = BinaryFields.read(content, at, length);
      int used = 0;
      for (; used + RECORD < length && sector.get(used) != 0; used += sector.get(used) & 0xff) {
        record(folder, sector, used);
      }
      sink.understood(at, at + used);
    }
    give(folder.path());
  }

  private void record(IsoDirectory folder, ByteBuffer sector, int at) throws IOException {
    byte[] name = new byte[Math.min(sector.get(at + 32) & 0xff, sector.limit() - at - RECORD)];
    sector.get(at + RECORD, name);
    String path =
        folder.path()
            + VERSION
                .matcher(new String(name, folder.joliet() ? UTF_16BE : ISO_8859_1))
                .replaceFirst("");
    IsoExtent extent = extent(sector, at, folder.blockSize());
    int flags = sector.get(at + 25);
    if ((flags & FOLDER) == 0) {
      if (sector.get(at + 26) != 0 && sector.get(at + 27) != 0) {
        sink.problem(ProblemCode.UNSUPPORTED, "interleaved files are not supported");
      }
      pieces.add(extent);
      if ((flags & CONTINUED) == 0) {
        give(path);
      }
    } else if (name.length != 1 || (name[0] != 0 && name[0] != 1)) {
      String shortened = path.substring(Math.max(0, path.length() - LONGEST_PATH));
      folders.push(new IsoDirectory(shortened + "/", extent, folder.joliet(), folder.blockSize()));
    }
  }

  /** Gives the pieces so far as one file. */
  private void give(String path) throws IOException {
    List<IsoExtent> extents = List.copyOf(pieces);
    pieces.clear();
    long size = extents.stream().mapToLong(IsoExtent::size).sum();
    if (size == 0 || !given.add(extents)) {
      return;
    }
    MemberInfo member = new MemberInfo(path, size, size, MemberInfo.UNKNOWN);
    if (extents.size() == 1 && present(extents.get(0)).size() == size) {
      sink.content(member, present(extents.get(0)));
    } else {
      sink.written(
          member,
          out -> {
            for (IsoExtent extent : extents) {
              new FixedLengthStream(new ContentCursor(present(extent)), extent.size())
                  .transferTo(out);
            }
          });
    }
    extents.forEach(extent -> sink.understood(extent.start(), extent.start() + extent.size()));
  }

  /** Archivers show them as files. The catalog often understates their sizes. */
  private void giveBootImages(long catalog) throws IOException {
    ByteBuffer entries = BinaryFields.readUpTo(content, catalog, SECTOR);
    for (int at = BOOT_ENTRY; at + BOOT_ENTRY <= entries.limit(); at += BOOT_ENTRY) {
      int media = entries.get(at + 1) & 0xf;
      long size =
          media >= 1 && media <= FLOPPIES.length
              ? FLOPPIES[media - 1]
              : 512L * entries.getChar(at + 6);
      IsoExtent image = new IsoExtent(BinaryFields.unsigned(entries, at + 8) * SECTOR, size);
      if ((entries.get(at) & ~0x88 & 0xff) == 0 && image.start() > 0 && given.add(List.of(image))) {
        sink.guessing().content(MemberInfo.named("boot image"), present(image));
      }
    }
  }

  private Content present(IsoExtent extent) {
    return BinaryFields.sliceUpTo(content, extent.start(), extent.size());
  }

  /** The data follows the blocks of extended attributes. */
  private static IsoExtent extent(ByteBuffer bytes, int record, int blockSize) {
    long block = BinaryFields.unsigned(bytes, record + 2) + (bytes.get(record + 1) & 0xff);
    return new IsoExtent(block * blockSize, BinaryFields.unsigned(bytes, record + 10));
  }
}
