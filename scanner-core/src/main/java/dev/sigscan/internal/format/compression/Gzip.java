package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Inflating;
import dev.sigscan.internal.format.io.Verified;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.Inflater;

/** Gzip (RFC 1952). The JDK's own reader hides where the data ends. */
public final class Gzip extends Format implements Embeddable {
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  public Gzip() {
    super("gzip", FileType.GZ, Magic.hex("1f8b"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.byteAt(2) == 8;
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.hex("1f8b0800"), Magic.hex("1f8b0808"));
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe header = Probe.at(whole, start);
    int system = header.byteAt(9);
    return (header.byteAt(8) & ~6) == 0 && (system <= 19 || system == 255) ? start : CHANCE;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Inflater inflater = new Inflater(true);
    try {
      new Streams(inflater).read(content, sink);
    } finally {
      inflater.end();
    }
  }

  private static final class Streams extends Compressed {
    private final Inflater inflater;

    Streams(Inflater inflater) {
      super("gzip", FileType.GZ);
      this.inflater = inflater;
    }

    @Override
    boolean starts(String head) {
      return head.startsWith("\037\213\010");
    }

    @Override
    String memberName(Cursor in) throws IOException {
      int flags = in.take(10).get(3);
      if ((flags & EXTRA) != 0) {
        in.skipNBytes(in.take(2).getChar());
      }
      String name = (flags & NAME) != 0 ? terminated(in) : "";
      if ((flags & COMMENT) != 0) {
        terminated(in);
      }
      in.skipNBytes((flags & HEADER_CRC) != 0 ? 2 : 0);
      return name;
    }

    @Override
    InputStream decode(Content content, Cursor in) throws IOException {
      memberName(in);
      return new Verified(new Inflating(inflater, in), () -> in.take(8).getInt());
    }
  }
}
