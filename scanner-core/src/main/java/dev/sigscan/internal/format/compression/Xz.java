package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import java.io.InputStream;
import org.tukaani.xz.SingleXZInputStream;

/** XZ. */
public final class Xz extends Compressed {
  @Override
  boolean starts(String head) {
    return head.startsWith("\3757zXZ\0");
  }

  @Override
  InputStream decode(Content content, Cursor in) {
    return new Decoded(() -> new SingleXZInputStream(in, Decoded.MEMORY_LIMIT_KIB));
  }
}
