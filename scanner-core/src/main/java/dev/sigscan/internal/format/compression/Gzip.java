package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.InflateStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;

/** Gzip (RFC 1952). The JDK's own reader hides where the data ends. */
public final class Gzip extends CompressionFormat implements Embeddable {
  private static final int FIXED_HEADER = 10;
  private static final int TRAILER = 8;
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;
  private static final int LONGEST_NAME = 1024;

  /** GNU gzip copies zeros where data refers to bytes before its start, and goes on. */
  private static final byte[] EMPTY_WINDOW = new byte[1 << 15];

  public Gzip() {
    super("gzip", FileType.GZ, Magic.hex("1f8b"));
  }

  /** With no optional field, with a name, with an extra field, with both, and with a comment. */
  @Override
  public List<Magic> landmarks() {
    return Stream.of("00", "08", "04", "0c", "10", "18")
        .map(flags -> Magic.hex("1f8b08" + flags))
        .toList();
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    int system = header.byteAt(9);
    boolean textEnds =
        (header.byteAt(3) & (NAME | COMMENT)) == 0 || header.head().indexOf(0, FIXED_HEADER) > 0;
    return (header.byteAt(8) & ~6) == 0 && (system <= 19 || system == 255) && textEnds;
  }

  @Override
  boolean startsStream(String head) {
    return head.startsWith("\037\213\010");
  }

  @Override
  String memberName(ContentCursor in) throws IOException {
    int flags = in.take(FIXED_HEADER).get(3);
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
  void decode(ContentCursor in, OutputStream out, SkippedRanges skipped) throws IOException {
    long optional = in.position() + FIXED_HEADER;
    memberName(in);
    skipped.range(optional, in.position());
    InflateStream.copy(in, out, EMPTY_WINDOW);
    if (!startsStream(in.peek(3))) {
      in.skip(TRAILER);
    }
  }

  /** Reads text up to a zero byte, and keeps the start of it. */
  private static String terminated(ContentCursor in) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int next; (next = in.read()) > 0; ) {
      if (text.length() < LONGEST_NAME) {
        text.append((char) next);
      }
    }
    return text.toString();
  }
}
