package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Lzip: LZMA with fixed properties and an end marker. */
public final class Lzip extends CompressionFormat implements Embeddable {
  private static final int HEADER = 6;
  private static final int PROPERTIES = 0x5d;
  private static final int OLD_TRAILER = 12;
  private static final int TRAILER = 20;

  public Lzip() {
    super("lzip", FileType.OTHER, Magic.text("LZIP\0"), Magic.text("LZIP\1"));
  }

  @Override
  boolean startsStream(String head) {
    return head.length() > HEADER
        && head.startsWith("LZIP")
        && head.charAt(4) <= 1
        && (head.charAt(5) & 31) >= 12
        && (head.charAt(5) & 31) <= 29;
  }

  @Override
  void decode(ContentCursor in, OutputStream out, SkippedRanges skipped) throws IOException {
    ByteBuffer header = in.take(HEADER);
    long dictionary = 1L << (header.get(5) & 31);
    LzmaStream.lzma(in, PROPERTIES, dictionary, LzmaStream.UNKNOWN_SIZE).transferTo(out);
    in.skip(header.get(4) == 0 ? OLD_TRAILER : TRAILER);
  }
}
