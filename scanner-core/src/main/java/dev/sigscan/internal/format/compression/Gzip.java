package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Unpacker;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Inflating;
import dev.sigscan.internal.format.io.Verified;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Inflater;

/** Gzip (RFC 1952). The JDK's own reader hides where the data ends. */
public final class Gzip implements Unpacker {
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
    Inflater inflater = new Inflater(true);
    try {
      new Streams(inflater).unpack(content, sink);
    } finally {
      inflater.end();
    }
  }

  private static final class Streams extends Compressed {
    private final Inflater inflater;

    Streams(Inflater inflater) {
      this.inflater = inflater;
    }

    @Override
    boolean starts(String head) {
      return head.startsWith("\037\213\010");
    }

    @Override
    String name(Cursor in) throws IOException {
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
      name(in);
      return new Verified(new Inflating(inflater, in), () -> in.take(8).getInt());
    }
  }
}
