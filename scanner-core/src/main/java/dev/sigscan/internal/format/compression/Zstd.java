package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** The Zstandard compression format (RFC 8878). */
public final class Zstd extends FramedCompressionFormat {
  private static final String MAGIC = "(\265/\375";
  private static final int RESERVED = 8;

  public Zstd() {
    super("zstd", FileType.ZSTD, Magic.text(MAGIC), Magic.hex("502a4d1804000000"));
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text(MAGIC));
  }

  /** A frame that names a dictionary is left out, as chance would make it a problem. */
  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    int flags = header.byteAt(4);
    return (flags & (RESERVED | ZstdFrame.DICTIONARY)) == 0
        && ZstdFrame.isBlockHeader((int) header.little(ZstdFrame.headerSize(flags), 3));
  }

  @Override
  boolean startsFrame(String head) {
    return head.startsWith(MAGIC);
  }

  @Override
  void decodeFrame(ContentCursor in, OutputStream out) throws IOException {
    new ZstdFrame(in).decode(out);
  }
}
