package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Recognition;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.SalvagingStream;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;

/** The {@code .Z} files of Unix's compress. The data has no end but the file's. */
public final class UnixCompress extends CompressionFormat {
  private static final String MAGIC = "\037\235";
  private static final int CODE_BITS = 0x1f;
  private static final int RESERVED_FLAGS = 0x60;

  public UnixCompress() {
    super("compress", FileType.OTHER, Magic.text(MAGIC));
  }

  /** The tools only warn of reserved flags, but with them the magic is more likely chance. */
  @Override
  public Recognition recognise(HeaderProbe probe) throws IOException {
    Recognition recognition = super.recognise(probe);
    return recognition == Recognition.CERTAIN && (probe.byteAt(2) & RESERVED_FLAGS) != 0
        ? Recognition.GUESS
        : recognition;
  }

  /** The library sizes its tables by the longest code, which has 9 to 16 bits. */
  @Override
  boolean startsStream(String head) {
    int bits = head.length() > MAGIC.length() ? head.charAt(2) & CODE_BITS : 0;
    return head.startsWith(MAGIC) && bits >= 9 && bits <= 16;
  }

  @Override
  void decode(ContentCursor in, OutputStream out, SkippedRanges skipped) throws IOException {
    new SalvagingStream(() -> new ZCompressorInputStream(in)).transferTo(out);
  }
}
