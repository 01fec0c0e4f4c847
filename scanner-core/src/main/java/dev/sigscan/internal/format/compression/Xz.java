package dev.sigscan.internal.format.compression;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.report.LimitException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;

/** XZ. Blocks are read here, because the library allocates each one's dictionary on its word. */
public final class Xz extends CompressionFormat implements Embeddable {
  private static final String MAGIC = "\3757zXZ\0";
  private static final int HEADER = 12;
  private static final int FOOTER = 12;
  private static final int LZMA2 = 0x21;
  private static final int HAS_PACKED_SIZE = 0x40;
  private static final int HAS_SIZE = 0x80;

  public Xz() {
    super("xz", FileType.XZ, Magic.text(MAGIC));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    return header.crc32(6, 2) == header.little(8, 4);
  }

  @Override
  boolean startsStream(String head) {
    return head.startsWith(MAGIC);
  }

  @Override
  void decode(ContentCursor in, OutputStream out, SkippedRanges skipped) throws IOException {
    long start = in.position();
    int check = in.take(HEADER).get(7) & 0xf;
    long blocks = 0;
    for (int words; (words = in.take(1).get() & 0xff) != 0; blocks++) {
      block(in, words).transferTo(out);
      in.skip(((start - in.position()) & 3) + (check == 0 ? 0 : 4 << ((check - 1) / 3)));
      if (in.remaining() == 0) {
        return;
      }
    }
    try {
      // The index: its count, and two sizes for each block.
      for (long i = 0; i <= 2 * blocks; i++) {
        number(in);
      }
    } catch (EOFException | DamageException e) {
      return;
    }
    in.skip(((start - in.position()) & 3) + Integer.BYTES + FOOTER);
  }

  private static InputStream block(ContentCursor in, int words) throws IOException {
    byte[] header =
        ByteBuffer.allocate(4 * words).put((byte) words).put(in.take(4 * words - 1)).array();
    if (in.little(4) != BinaryFields.crc32(ByteBuffer.wrap(header))) {
      throw new DamageException("the header of an xz block is corrupt");
    }
    InputStream fields = new ByteArrayInputStream(header, 2, header.length - 2);
    for (int i = Integer.bitCount(header[1] & (HAS_PACKED_SIZE | HAS_SIZE)); i > 0; i--) {
      number(fields);
    }
    return filtered(fields, header[1] & 3, in);
  }

  /** The filters are listed in the order in which they ran, and the last is LZMA2. */
  private static InputStream filtered(InputStream fields, int further, ContentCursor in)
      throws IOException {
    long id = number(fields);
    byte[] properties = fields.readNBytes((int) Math.min(number(fields), Short.MAX_VALUE));
    if (further == 0 && id == LZMA2 && properties.length == 1) {
      return LzmaStream.lzma2(in, properties[0]);
    }
    Optional<BcjOrDeltaFilter> filter = BcjOrDeltaFilter.ofXz(id);
    if (further == 0 || filter.isEmpty()) {
      throw new LimitException(ProblemCode.UNSUPPORTED, "xz filter " + id + " is not supported");
    }
    return filter.get().undo(filtered(fields, further - 1, in), properties);
  }

  /** Seven bits a byte, the lowest first. */
  private static long number(InputStream in) throws IOException {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE - 1; shift += 7) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      value |= (next & 0x7fL) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new DamageException("a number in the xz data is too long");
  }
}
