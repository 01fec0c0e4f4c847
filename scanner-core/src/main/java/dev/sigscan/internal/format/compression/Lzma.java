package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import java.io.IOException;
import java.io.InputStream;
import org.tukaani.xz.LZMAInputStream;

/** The {@code .lzma} format, with its usual properties. */
public final class Lzma extends Compressed {
  public Lzma() {
    super("LZMA", FileType.LZMA, Magic.text("]\0\0"));
  }

  /**
   * LZMA has no magic: this is its usual properties, a size that is unknown or sane, and a zero.
   */
  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return !probe.has(3, "\0\0")
        && (probe.has(5, "\377".repeat(8) + "\0") || probe.has(10, "\0\0\0\0"));
  }

  @Override
  boolean starts(String head) {
    return head.startsWith("]\0\0");
  }

  @Override
  InputStream decode(Content content, Cursor in) {
    return new Decoded(() -> open(in));
  }

  public static InputStream open(InputStream in) throws IOException {
    LZMAInputStream decoder = new LZMAInputStream(in, Decoded.MEMORY_LIMIT_KIB);
    decoder.enableRelaxedEndCondition();
    return decoder;
  }
}
