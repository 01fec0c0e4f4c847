package dev.sigscan.internal.format.archive.tar;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;

/**
 * Reads the members of one tar archive in order. Long names, pax records and padding that is not
 * zero are left to the search for embedded files.
 */
final class TarReader {
  /** Links, devices, folders and pipes, whose size most readers ignore. */
  private static final String WITHOUT_DATA = "123456";

  /** A long link name, a global pax header, Solaris's ACL, and GNU's list of a folder. */
  private static final String PASSED_OVER = "KgAD";

  private static final int SPARSE_ENTRY = 24;
  private static final int ENTRIES_IN_HEADER = 4;
  private static final int ENTRIES_IN_BLOCK = 21;

  /** Holes beyond this much in an archive are shortened, so that a disk image is no bomb. */
  private static final long WHOLE_HOLES = 256 << 20;

  private static final int SHORT_HOLE = 4096;

  private final Content content;
  private final MemberSink sink;
  private TarExtensions extensions = new TarExtensions();
  private long holesLeft = WHOLE_HOLES;

  TarReader(Content content, MemberSink sink) {
    this.content = content;
    this.sink = sink;
  }

  void run() throws IOException {
    boolean ended = false;
    for (long at = 0; at < content.size(); ) {
      TarBlock block = TarBlock.at(content, at);
      if (block.isZeros()) {
        ended = true;
        sink.understood(at, at + TarBlock.SIZE);
        at += TarBlock.SIZE;
      } else if (block.isHeader() && block.size() != TarBlock.NO_NUMBER) {
        ended = false;
        sink.understood(at, at + TarBlock.SIZE);
        at = entry(block, at + TarBlock.SIZE);
      } else if (ended && !block.isHeader()) {
        return;
      } else {
        // Later headers are found among the leftovers.
        throw block.text().length() < TarBlock.SIZE
            ? new EOFException()
            : new DamageException("a tar header is corrupt");
      }
    }
  }

  /** Returns where the next header is. */
  private long entry(TarBlock header, long data) throws IOException {
    char type = header.type();
    if (type == 'L') {
      extensions.readLongName(whole(data, header.size()));
    } else if (type == 'x' || type == 'X') {
      extensions.readPax(whole(data, header.size()));
    } else if (PASSED_OVER.indexOf(type) < 0) {
      TarExtensions own = extensions;
      extensions = new TarExtensions();
      return member(header, own, data);
    } else if (type == 'D') {
      extensions = new TarExtensions();
    }
    return padded(data + whole(data, header.size()).size());
  }

  private long member(TarBlock header, TarExtensions own, long afterHeader) throws IOException {
    String name = own.name != null ? own.name : header.name();
    // Old versions of bsdtar state the size of a large sparse file with its holes.
    boolean withHoles = own.size == own.realSize && own.size > content.size();
    long size = own.size == TarBlock.NO_NUMBER || withHoles ? header.size() : own.size;
    long data = header.type() == 'S' ? readOldMap(header, own, afterHeader) : afterHeader;
    MemberInfo member =
        new MemberInfo(name, size, Math.max(size, own.realSize), MemberInfo.UNKNOWN);
    if (name.endsWith("/") || header.type() == 'V' || WITHOUT_DATA.indexOf(header.type()) >= 0) {
      TarBlock next = TarBlock.at(content, data);
      if (size == 0 || next.isHeader() || (next.isZeros() && size > content.size() - data)) {
        if (!name.endsWith("/") && header.type() != '5') {
          sink.content(member, Content.of(new byte[0]));
        }
        return data;
      } else if (next.isZeros()) {
        // This is the end of the archive, or data that starts with zeros.
        sink.guessing().content(member, BinaryFields.sliceUpTo(content, data, size));
        return data;
      }
    }
    Content stored = BinaryFields.sliceUpTo(content, data, size);
    if (own.realSize == TarBlock.NO_NUMBER || !sparse(member, own, stored)) {
      sink.content(member, stored);
    } else if (header.type() != 'S') {
      // As readers have it that know no sparse files in pax.
      sink.guessing().content(member, stored);
    }
    sink.understood(data, data + stored.size());
    if (header.size() > size) {
      // As readers have it that know no pax.
      sink.guessing().content(member, BinaryFields.sliceUpTo(content, data, header.size()));
    }
    return padded(data + whole(data, size).size());
  }

  /** Returns whether the map fits the data, and so the file was given with its holes. */
  private boolean sparse(MemberInfo member, TarExtensions own, Content stored) throws IOException {
    ContentCursor in = new ContentCursor(stored);
    if (own.mapInData) {
      skipComments(in);
      for (long i = 2 * TarExtensions.decimal(in); i > 0 && in.remaining() > 0; i--) {
        own.map.add(TarExtensions.decimal(in));
      }
      in.skip(-in.position() & (TarBlock.SIZE - 1));
    }
    if (!own.map.fits(in.remaining())) {
      return false;
    }
    long holes = Math.max(0, own.realSize - in.remaining());
    long longestHole = holes <= holesLeft ? holes : SHORT_HOLE;
    holesLeft -= holes <= holesLeft ? holes : 0;
    sink.written(member, out -> own.map.expand(in, own.realSize, longestHole, out));
    return true;
  }

  private static void skipComments(ContentCursor in) throws IOException {
    while (in.peek(1).equals("#")) {
      for (int next = 0; next >= 0 && next != '\n'; ) {
        next = in.read();
      }
    }
  }

  /** GNU and star keep the map in the header and in blocks after it. Returns their end. */
  private long readOldMap(TarBlock header, TarExtensions own, long afterHeader) throws IOException {
    boolean star = header.isPosix();
    own.realSize = header.number(star ? 452 : 483);
    boolean inHeader = !star || (header.text().charAt(345) == 0 && header.text().charAt(366) != 0);
    if (inHeader) {
      readEntries(header, star ? 356 : 386, ENTRIES_IN_HEADER, own.map);
    }
    long at = afterHeader;
    for (boolean more = !inHeader || header.text().charAt(star ? 355 : 482) != 0; more; ) {
      TarBlock block = TarBlock.at(whole(at, TarBlock.SIZE), 0);
      readEntries(block, 0, ENTRIES_IN_BLOCK, own.map);
      more = block.text().charAt(ENTRIES_IN_BLOCK * SPARSE_ENTRY) != 0;
      at += TarBlock.SIZE;
    }
    sink.understood(afterHeader, at);
    return at;
  }

  private static void readEntries(TarBlock block, int start, int most, SparseMap map)
      throws IOException {
    for (int at = start;
        at < start + most * SPARSE_ENTRY && block.text().charAt(at) != 0;
        at += SPARSE_ENTRY) {
      map.add(block.number(at));
      map.add(block.number(at + SPARSE_ENTRY / 2));
    }
  }

  private Content whole(long start, long size) throws EOFException {
    if (size > content.size() - start) {
      throw new EOFException();
    }
    return content.slice(start, size);
  }

  private long padded(long end) throws IOException {
    byte[] padding = content.bytes(end, (int) (-end & (TarBlock.SIZE - 1)));
    if (Arrays.equals(padding, new byte[padding.length])) {
      sink.understood(end, end + padding.length);
    }
    return end + padding.length;
  }
}
