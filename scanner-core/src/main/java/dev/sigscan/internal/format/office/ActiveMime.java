package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.compression.Zlib;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;

/** The zlib wrapper in which Office keeps macros and objects inside XML and MHTML documents. */
public final class ActiveMime extends Format {
  private static final String MAGIC = "ActiveMime";

  /** The header is this much longer than the field at 30 says. */
  private static final int FIXED_HEADER = 46;

  private static final int WORD_HEADER = 0x32;
  private static final int EXCEL_HEADER = 0x22a;

  public ActiveMime() {
    super("ActiveMime", FileType.OTHER, Magic.text(MAGIC));
  }

  /** Text may start with the same word. */
  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.text(0, WORD_HEADER).indexOf(0) >= 0 || !starts(probe).isEmpty();
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Set<Long> starts = starts(new HeaderProbe(content));
    if (starts.isEmpty() && content.size() > WORD_HEADER) {
      throw new DamageException("the ActiveMime data has no zlib header");
    }
    MemberSink members = sink;
    for (long start : starts) {
      long size = new HeaderProbe(content).little(start - 4, 4);
      try (SizedInflateStream in =
          new SizedInflateStream(content.from(start + 2), Math.max(1, size))) {
        if (members.stream(MemberInfo.named("data"), () -> in)) {
          sink.understood(start, start + 2 + in.consumed());
        }
      }
      members = sink.guessing();
    }
  }

  /** Where readers look for the zlib stream, and find one. */
  private static Set<Long> starts(HeaderProbe probe) throws IOException {
    Set<Long> starts = new LinkedHashSet<>();
    for (long at : new long[] {FIXED_HEADER + probe.little(30, 2), WORD_HEADER, EXCEL_HEADER}) {
      if (Zlib.isHeader(probe.big(at, 2))) {
        starts.add(at);
      }
    }
    long anywhere = probe.head().indexOf("x\234");
    return starts.isEmpty() && anywhere >= 0 ? Set.of(anywhere) : starts;
  }
}
