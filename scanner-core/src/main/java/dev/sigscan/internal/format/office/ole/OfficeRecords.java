package dev.sigscan.internal.format.office.ole;

import dev.sigscan.internal.content.BufferedContent;
import dev.sigscan.internal.content.ByteSearch;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.ScratchArrays;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.compression.Zlib;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.office.SizedInflateStream;
import java.io.IOException;
import java.util.Set;

/**
 * Finds pictures (the blips of MS-ODRAW) and PowerPoint's embedded objects in a stream of an Office
 * 97 document, by their record headers. Each application points at them in its own way, and from
 * anywhere.
 */
final class OfficeRecords {
  private static final int BLOCK = 60 << 10;
  private static final int HEADER = 8;
  private static final int UID = 16;
  private static final int METAFILE_HEADER = 34;
  private static final int LONGEST_FIELDS = 64;
  private static final int UNCOMPRESSED = 0xfe;
  private static final int READS_PER_BYTE = 8;
  private static final int SPARE_READS = 1 << 16;

  /** The last two bytes of a metafile's header, and the half byte in which zlib names Deflate. */
  private static final int DEFLATED_METAFILE = 0x08fe00;

  /** The high byte of the type of each picture. */
  private static final int PICTURE_TYPES = 0xf0;

  // Type and instance. An odd instance of a picture has a second identifier.
  private static final int STORED_OBJECT = 0x1011_0000;
  private static final int DEFLATED_OBJECT = 0x1011_0010;
  private static final int ODD_INSTANCE = 0x10;
  private static final Set<Integer> METAFILES = Set.of(0xf01a_3d40, 0xf01b_2160, 0xf01c_5420);
  private static final Set<Integer> BITMAPS =
      Set.of(
          0xf01d_46a0,
          0xf01d_6e20,
          0xf02a_46a0,
          0xf02a_6e20,
          0xf01e_6e00,
          0xf01f_7a80,
          0xf029_6e40);

  private final Content stream;
  private final String path;
  private final MemberSink sink;
  private final MemberSink objectSink;
  private int pictures;
  private int objects;
  private long readBudget;

  private OfficeRecords(Content stream, String path, MemberSink sink) {
    this.stream = new BufferedContent(stream);
    this.path = path;
    this.sink = sink;
    // Elsewhere such a record is a fragment of some other file.
    objectSink = path.endsWith("PowerPoint Document") ? sink : sink.guessing();
    readBudget = READS_PER_BYTE * stream.size() + SPARE_READS;
  }

  static void search(Content stream, String path, MemberSink sink) throws IOException {
    OfficeRecords records = new OfficeRecords(stream, path, sink);
    byte[] block = ScratchArrays.take(BLOCK + 2 * HEADER);
    for (long base = 0; base < stream.size(); base += BLOCK) {
      int length = (int) Math.min(BLOCK + HEADER, stream.size() - base);
      stream.read(base, block, 0, length);
      int end = length - HEADER;
      for (int at = 0; (at = nextCandidate(block, at, end)) < end; at++) {
        records.look(base + at, ByteSearch.wordAt(block, at));
      }
    }
    ScratchArrays.release(block);
  }

  /** Finds a header by one of its bytes. The block must reach 10 bytes beyond the range. */
  private static int nextCandidate(byte[] block, int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long flags =
          ByteSearch.flag(PICTURE_TYPES, ByteSearch.wordAt(block, at + 3))
              | ByteSearch.flag((STORED_OBJECT >> 16) & 0xff, ByteSearch.wordAt(block, at + 2))
              | ByteSearch.flag((DEFLATED_METAFILE >> 8) & 0xff, ByteSearch.wordAt(block, at + 1));
      if (flags != 0) {
        return at + Long.numberOfTrailingZeros(flags) / Byte.SIZE;
      }
    }
    return to;
  }

  private void look(long position, long header) throws IOException {
    int kind = (int) header;
    if (kind >>> 22 == PICTURE_TYPES << 2 || (kind & ~ODD_INSTANCE) == STORED_OBJECT) {
      long start = position + HEADER;
      open(kind, start, Math.min(header >>> Integer.SIZE, stream.size() - start));
    } else if ((kind & 0x0fffff) == DEFLATED_METAFILE && position >= METAFILE_HEADER - 2) {
      deflatedMetafile(stream.from(position + 2 - METAFILE_HEADER));
    }
    if (readBudget < 0) {
      throw new DamageException("the pictures and objects overlap too much");
    }
  }

  private void open(int kind, long start, long length) throws IOException {
    int identifiers = (kind & ODD_INSTANCE) == 0 ? UID : 2 * UID;
    if (kind == STORED_OBJECT || kind == DEFLATED_OBJECT) {
      object(stream.slice(start, length), kind == DEFLATED_OBJECT);
    } else if (METAFILES.contains(kind & ~ODD_INSTANCE)
        && length > identifiers + METAFILE_HEADER + 2) {
      storedMetafile(stream.slice(start + identifiers, length - identifiers));
    } else if (BITMAPS.contains(kind & ~ODD_INSTANCE) && length > identifiers + 1) {
      stored(
          nextPicture(),
          stream.slice(start + identifiers + 1, length - identifiers - 1),
          sink.guessing());
    }
  }

  private void object(Content body, boolean deflated) throws IOException {
    HeaderProbe fields = header(body);
    if (deflated && Zlib.isHeader(fields.big(4, 2))) {
      inflated(nextObject(), body.from(6), fields.little(0, 4), objectSink);
    } else if (!deflated && fields.big(0, 4) == 0xd0cf11e0L) {
      stored(nextObject(), body, objectSink);
    }
  }

  private void storedMetafile(Content body) throws IOException {
    if (header(body).byteAt(METAFILE_HEADER - 2) == UNCOMPRESSED) {
      stored(nextPicture(), body.from(METAFILE_HEADER), sink.guessing());
    }
  }

  /** It is found by its own header, since a record may hold a second one for another platform. */
  private void deflatedMetafile(Content rest) throws IOException {
    HeaderProbe header = header(rest);
    if (Zlib.isHeader(header.big(METAFILE_HEADER, 2))) {
      inflated(nextPicture(), rest.from(METAFILE_HEADER + 2), header.little(0, 4), sink.guessing());
    }
  }

  private HeaderProbe header(Content data) throws IOException {
    readBudget -= LONGEST_FIELDS;
    return new HeaderProbe(BinaryFields.sliceUpTo(data, 0, LONGEST_FIELDS));
  }

  private void stored(MemberInfo member, Content data, MemberSink to) throws IOException {
    readBudget -= data.size();
    to.content(member, data);
  }

  private void inflated(MemberInfo member, Content data, long size, MemberSink to)
      throws IOException {
    try (SizedInflateStream in = new SizedInflateStream(data, size)) {
      to.stream(member, () -> in);
      readBudget -= in.consumed();
    }
  }

  private MemberInfo nextPicture() {
    return MemberInfo.named(path + "/picture " + ++pictures);
  }

  private MemberInfo nextObject() {
    return MemberInfo.named(path + "/object " + ++objects);
  }
}
