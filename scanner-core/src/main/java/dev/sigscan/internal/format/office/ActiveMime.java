package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;

/** The zlib wrapper in which Office keeps an OLE2 file inside XML and MHTML documents. */
public final class ActiveMime {
  private static final byte[] MAGIC = "ActiveMime".getBytes(StandardCharsets.US_ASCII);
  private static final int HEADER_SIZE = 50;

  private ActiveMime() {}

  /** Gives the data to the sink, and what it wraps, if anything. */
  public static void give(Member member, Content data, MemberSink sink) throws IOException {
    sink.content(member, data);
    if (data.size() > HEADER_SIZE && Arrays.equals(data.bytes(0, MAGIC.length), MAGIC)) {
      try (InputStream in =
          new InflaterInputStream(data.slice(HEADER_SIZE, data.size() - HEADER_SIZE).stream())) {
        sink.stream(member, () -> in);
      }
    }
  }
}
