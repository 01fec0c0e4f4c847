package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Bzip2. */
public final class Bzip2 extends Compressed {
  @Override
  boolean starts(String head) {
    // Text may start with "BZh" too, so a block or the end mark must follow.
    return head.startsWith("BZh")
        && (head.startsWith("1AY&SY", 4) || head.startsWith("\027rE8P\220", 4));
  }

  @Override
  InputStream decode(Content content, Cursor in) {
    return new Decoded(() -> new BZip2CompressorInputStream(in, false));
  }
}
