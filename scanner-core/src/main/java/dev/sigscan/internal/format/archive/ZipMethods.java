package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.compression.Bzip2;
import dev.sigscan.internal.format.compression.Lzma;
import dev.sigscan.internal.format.compression.Xz;
import dev.sigscan.internal.format.compression.Zstd;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;

/** The decoders for ZIP's methods other than Deflate. */
final class ZipMethods {
  static final int STORED = 0;
  static final int DEFLATE = 8;

  private static final int SHRINK = 1;
  private static final int IMPLODE = 6;
  private static final int DEFLATE64 = 9;
  private static final int BZIP2 = 12;
  private static final int LZMA = 14;
  private static final int OLD_ZSTD = 20;
  private static final int ZSTD = 93;
  private static final int XZ = 95;
  private static final int LZMA_END_MARKER = 2;

  private ZipMethods() {}

  static InputStream open(ZipRecord record, Content data, Cursor in) throws IOException {
    return switch (record.method()) {
      case STORED -> in;
      case SHRINK, IMPLODE -> new Decoded(() -> legacy(record, in));
      case DEFLATE64 -> new Decoded(() -> new Deflate64CompressorInputStream(in));
      case BZIP2 -> new Bzip2().joined(data, in);
      case LZMA -> new Decoded(() -> lzma(record, in));
      case ZSTD, OLD_ZSTD -> new Zstd().joined(data, in);
      case XZ -> new Xz().joined(data, in);
      default ->
          throw new LimitException(
              ProblemCode.UNSUPPORTED, "ZIP method " + record.method() + " is not supported");
    };
  }

  /** The library offers these decoders only behind a local header. */
  private static InputStream legacy(ZipRecord record, Cursor in) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(ZipRecord.LOCAL_SIZE).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(0, ZipRecord.LOCAL).putShort(6, (short) (record.flags() & 6));
    header.putShort(8, (short) record.method());
    header.putInt(18, (int) record.packedSize()).putInt(22, (int) record.size());
    ZipArchiveInputStream zip = new ZipArchiveInputStream(prefixed(header.array(), in));
    zip.getNextEntry();
    return org.apache.commons.io.input.BoundedInputStream.builder()
        .setInputStream(zip)
        .setMaxCount(record.size())
        .get();
  }

  /** Rewrites ZIP's LZMA header as that of a {@code .lzma} file. */
  private static InputStream lzma(ZipRecord record, Cursor in) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(13).order(ByteOrder.LITTLE_ENDIAN);
    header.put(in.take(9).position(4));
    header.putLong((record.flags() & LZMA_END_MARKER) != 0 ? -1 : record.size());
    return Lzma.open(prefixed(header.array(), in));
  }

  private static InputStream prefixed(byte[] header, Cursor in) {
    return new SequenceInputStream(new ByteArrayInputStream(header), in);
  }
}
