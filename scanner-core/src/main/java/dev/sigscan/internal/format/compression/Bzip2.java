package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Bzip2. */
public final class Bzip2 extends Compressed implements Embeddable {
  public Bzip2() {
    super("bzip2", FileType.BZ, Magic.text("BZh"));
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text("1AY&SY").at(4));
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe header = Probe.at(whole, start);
    return header.text(0, 4).matches("BZh[1-9]") ? start : CHANCE;
  }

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
