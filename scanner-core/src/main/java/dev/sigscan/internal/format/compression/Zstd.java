package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Zstandard (RFC 8878). Frames are measured here, because the decoder reads ahead. */
public final class Zstd extends Compressed {
  private static final int MAGIC = 0xfd2fb528;
  private static final int SINGLE_SEGMENT = 0x20;
  private static final int CHECKSUM = 4;
  private static final int RUN_BLOCK = 1;

  public Zstd() {
    super("zstd", FileType.ZSTD, Magic.hex("28b52ffd"), Magic.hex("502a4d1804000000"));
  }

  @Override
  boolean starts(String head) {
    boolean skippable = head.startsWith("*M\030", 1) && head.charAt(0) >> 4 == 5;
    return skippable || head.startsWith("(\265/\375");
  }

  @Override
  InputStream decode(Content content, Cursor in) throws IOException {
    long start = in.position();
    if (in.take(4).getInt() != MAGIC) {
      in.skipNBytes(Integer.toUnsignedLong(in.take(4).getInt()));
      return InputStream.nullInputStream();
    }
    try {
      skipFrame(in);
    } catch (EOFException e) {
      // The decoder gives what there is, and then reports the cut.
      in.seek(content.size());
    }
    Content frame = content.slice(start, in.position() - start);
    return new Decoded(() -> new ZstdInputStream(new Cursor(frame)));
  }

  private static void skipFrame(Cursor in) throws IOException {
    int flags = in.take(1).get() & 0xff;
    int dictionaryBytes = (1 << (flags & 3)) >> 1;
    int sizeBytes = flags >> 6 == 0 ? 0 : 1 << (flags >> 6);
    in.skipNBytes(
        dictionaryBytes + ((flags & SINGLE_SEGMENT) != 0 ? Math.max(sizeBytes, 1) : sizeBytes + 1));
    int block;
    do {
      ByteBuffer header = in.take(3);
      block = header.getChar() | (header.get() & 0xff) << 16;
      in.skipNBytes((block >> 1 & 3) == RUN_BLOCK ? 1 : block >> 3);
    } while ((block & 1) == 0);
    in.skipNBytes((flags & CHECKSUM) != 0 ? 4 : 0);
  }
}
