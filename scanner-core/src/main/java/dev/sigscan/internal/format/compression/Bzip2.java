package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** The bzip2 compression format. */
public final class Bzip2 extends CompressionFormat implements Embeddable {
  private static final long END_MARK = 0x177245385090L;
  private static final int END_MARK_BITS = 48;

  /** The end mark and the checksum, which are not aligned to bytes. */
  private static final int TRAILER = 11;

  public Bzip2() {
    super("bzip2", FileType.BZ, Magic.text("BZh"));
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text("1AY&SY").at(4));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    return header.text(0, 4).matches("BZh[1-9]");
  }

  @Override
  boolean startsStream(String head) {
    // Text may start with "BZh" too, so a block or the end mark must follow.
    return head.startsWith("BZh")
        && (head.startsWith("1AY&SY", 4) || head.startsWith("\027rE8P\220", 4));
  }

  @Override
  void decode(ContentCursor in, OutputStream out, SkippedRanges skipped) throws IOException {
    InputStream decoder = new BZip2CompressorInputStream(in, false);
    byte[] buffer = new byte[1 << 13];
    int filled = 0;
    try {
      // Byte by byte, as the library does inside, so that a failure loses none.
      for (int next; (next = next(decoder, in)) >= 0; ) {
        buffer[filled++] = (byte) next;
        if (filled == buffer.length) {
          filled = 0;
          out.write(buffer);
        }
      }
    } finally {
      out.write(buffer, 0, filled);
    }
  }

  /** The library cannot be told to ignore checksums, and names a wrong one only in its message. */
  private static int next(InputStream decoder, ContentCursor in) throws IOException {
    try {
      return decoder.read();
    } catch (IOException e) {
      boolean cut = in.remaining() == 0;
      if ((cut || String.valueOf(e.getMessage()).contains("CRC")) && passTrailer(in)) {
        return -1;
      }
      throw cut ? new EOFException() : e;
    }
  }

  /** Moves past the trailer, if the cursor stands just before it or in it. */
  private static boolean passTrailer(ContentCursor in) throws IOException {
    long from = Math.max(0, in.position() - TRAILER);
    byte[] near = in.content().bytes(from, TRAILER + END_MARK_BITS / 8 + 1);
    long window = 0;
    for (int bit = 0; bit < 8 * near.length; bit++) {
      window = window << 1 | (near[bit / 8] >> (7 - bit % 8) & 1);
      if ((window & ((1L << END_MARK_BITS) - 1)) == END_MARK) {
        in.seek(from + bit / 8 + 1);
        in.skip(Integer.BYTES);
        return true;
      }
    }
    return false;
  }
}
