package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import java.io.IOException;
import java.io.InputStream;
import org.tukaani.xz.LZMAInputStream;

/** The {@code .lzma} format, with its usual properties. */
public final class Lzma extends Compressed {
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
