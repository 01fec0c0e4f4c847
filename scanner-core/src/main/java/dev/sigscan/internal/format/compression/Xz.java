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
import org.tukaani.xz.SingleXZInputStream;

/** XZ. */
public final class Xz extends Compressed implements Embeddable {
  public Xz() {
    super("xz", FileType.XZ, Magic.text("\3757zXZ\0"));
  }

  @Override
  public List<Magic> landmarks() {
    return magics();
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe header = Probe.at(whole, start);
    return header.crc32(6, 2) == header.little(8, 4) ? start : CHANCE;
  }

  @Override
  boolean starts(String head) {
    return head.startsWith("\3757zXZ\0");
  }

  @Override
  InputStream decode(Content content, Cursor in) {
    return new Decoded(() -> new SingleXZInputStream(in, Decoded.MEMORY_LIMIT_KIB));
  }
}
