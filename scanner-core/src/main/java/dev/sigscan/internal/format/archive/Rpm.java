package dev.sigscan.internal.format.archive;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Recognition;
import java.io.EOFException;
import java.io.IOException;

/**
 * RPM packages: a lead, the signatures, the header, and a payload that is a compressed cpio. The
 * install scripts stand in the header as plain text, so that is left to the search for leftovers.
 */
public final class Rpm extends Format {
  private static final int LEAD = 96;
  private static final String HEADER_MAGIC = "\216\255\350\1";

  public Rpm() {
    super("RPM", FileType.OTHER, Magic.hex("edabeedb"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.has(LEAD, HEADER_MAGIC) || (probe.byteAt(4) <= 4 && probe.big(6, 2) <= 1);
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    HeaderProbe file = new HeaderProbe(content);
    long header = (endOfHeader(file, LEAD) + 7) & -8;
    long start = endOfHeader(file, header);
    Content payload = content.from(start);
    if (payload.size() == 0) {
      // Repositories hand out headers alone.
      return;
    }
    sink.content(MemberInfo.named("payload"), payload);
    sink.understood(start, content.size());
    if (sink.recognise(new HeaderProbe(payload)).stream()
        .noneMatch(claim -> claim.recognition() == Recognition.CERTAIN)) {
      sink.problem(ProblemCode.UNSUPPORTED, "the RPM payload is in an unknown format");
    }
  }

  private static long endOfHeader(HeaderProbe file, long start) throws IOException {
    long entries = file.big(start + 8, 4);
    long end = start + 16 + 16 * entries + file.big(start + 12, 4);
    if (start + 16 <= file.size() && !file.has(start, HEADER_MAGIC)) {
      throw new DamageException("an RPM header is missing");
    } else if (end > file.size()) {
      throw new EOFException();
    }
    return end;
  }
}
