package dev.sigscan.internal.format.compression;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.FixedLengthStream;
import dev.sigscan.internal.report.LimitException;
import io.airlift.compress.lzo.LzoDecompressor;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Lzop: blocks of LZO1X, with big-endian headers. */
public final class Lzop extends CompressionFormat implements Embeddable {
  private static final String MAGIC = "\211LZO\0\r\n\032\n";
  private static final int LONGER_HEADER_SINCE = 0x0940;
  private static final int DATA_CHECKSUMS = 0x101;
  private static final int PACKED_CHECKSUMS = 0x202;
  private static final int EXTRA_FIELD = 0x40;
  private static final int FILTER = 0x800;
  private static final int LAST_LZO1X_METHOD = 3;

  /** Four times what lzop writes. The library needs room for a whole block before it starts. */
  private static final int LARGEST_BLOCK = 1 << 20;

  private record LzopHeader(String name, int method, int flags, long extraSize) {}

  public Lzop() {
    super("lzop", FileType.OTHER, Magic.text(MAGIC));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    return header.big(9, 2) >> 12 == 1
        && header.byteAt(15) >= 1
        && header.byteAt(15) <= LAST_LZO1X_METHOD
        && header.byteAt(16) <= 9;
  }

  @Override
  boolean startsStream(String head) {
    return head.startsWith(MAGIC);
  }

  @Override
  String memberName(ContentCursor in) throws IOException {
    return header(in).name();
  }

  private static LzopHeader header(ContentCursor in) throws IOException {
    in.skipNBytes(MAGIC.length());
    boolean longer = in.take(4).order(ByteOrder.BIG_ENDIAN).getChar() >= LONGER_HEADER_SINCE;
    int method = in.take(longer ? 4 : 1).get(longer ? 2 : 0) & 0xff;
    int flags = (int) number(in);
    // The filter, the mode and the time.
    in.skipNBytes(((flags & FILTER) != 0 ? 4 : 0) + (longer ? 12 : 8));
    String name = UTF_8.decode(in.take((int) in.little(1))).toString();
    in.skipNBytes(Integer.BYTES);
    return new LzopHeader(name, method, flags, (flags & EXTRA_FIELD) != 0 ? number(in) + 4 : 0);
  }

  @Override
  void decode(ContentCursor in, OutputStream out, SkippedRanges skipped) throws IOException {
    long start = in.position();
    LzopHeader header = header(in);
    skipped.range(Math.max(start, in.position() - 4 - header.name().length()), in.position());
    skipNonData(in, header.extraSize(), skipped);
    if ((header.flags() & FILTER) != 0) {
      throw new LimitException(ProblemCode.UNSUPPORTED, "lzop's filters are not supported");
    } else if (header.method() > LAST_LZO1X_METHOD) {
      throw new LimitException(
          ProblemCode.UNSUPPORTED, "lzop method " + header.method() + " is not supported");
    }
    for (long size; (size = number(in)) != 0; ) {
      long packedSize = number(in);
      if (packedSize > size) {
        throw new DamageException("the sizes of an lzop block are not valid");
      } else if (size > LARGEST_BLOCK && packedSize < size && packedSize <= in.remaining()) {
        throw new LimitException(
            ProblemCode.UNSUPPORTED, "lzop blocks over 1 MiB are not supported");
      }
      int checksums = DATA_CHECKSUMS | (packedSize < size ? PACKED_CHECKSUMS : 0);
      in.skipNBytes(4L * Integer.bitCount(header.flags() & checksums));
      if (packedSize == size) {
        new FixedLengthStream(in, size).transferTo(out);
      } else {
        decodeBlock(in.take((int) Math.min(packedSize, Integer.MAX_VALUE)), (int) size, out);
      }
    }
  }

  private static void decodeBlock(ByteBuffer packed, int size, OutputStream out)
      throws IOException {
    byte[] block = new byte[size];
    new LzoDecompressor().decompress(packed, ByteBuffer.wrap(block));
    out.write(block);
  }

  private static long number(ContentCursor in) throws IOException {
    return Integer.toUnsignedLong(in.take(4).order(ByteOrder.BIG_ENDIAN).getInt());
  }
}
