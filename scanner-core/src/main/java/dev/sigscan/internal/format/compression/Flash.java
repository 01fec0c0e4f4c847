package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;

/** Compressed Flash. The member is the plain file, which is what signatures are written against. */
public final class Flash extends Format {
  private static final int HEADER = 8;

  public Flash() {
    super("Flash", FileType.SWF, Magic.text("FWS"), Magic.text("CWS"), Magic.text("ZWS"));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    byte[] head = content.bytes(0, HEADER + 9);
    if (head.length < HEADER + 9) {
      return;
    }
    boolean zlib =
        head[0] == 'C'
            && (head[8] & 0xf) == 8
            && ((head[8] & 0xff) << 8 | (head[9] & 0xff)) % 31 == 0;
    if (zlib) {
      sink.written(
          Member.named("data"),
          out -> {
            out.write('F');
            out.write(head, 1, HEADER - 1);
            try (InputStream body =
                new InflaterInputStream(content.slice(HEADER, content.size() - HEADER).stream())) {
              body.transferTo(out);
            }
          });
    } else if (head[0] == 'Z' && head[12] == 0x5d) {
      sink.problem(ProblemCode.UNSUPPORTED, "Flash with LZMA compression is not supported");
    }
  }
}
