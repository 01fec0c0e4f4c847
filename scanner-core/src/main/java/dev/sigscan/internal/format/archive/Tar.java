package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.TarHeader;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.Recognition;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.report.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;

/** Tar in all its variants. Reading goes on at the next header after damage or an end marker. */
public final class Tar extends Format {
  private static final int BLOCK = 512;
  private static final int MAGIC_AT = 257;

  public Tar() {
    super("tar", FileType.POSIX_TAR, Magic.text("ustar").at(MAGIC_AT), Magic.text("[aliases]"));
  }

  @Override
  public boolean hasType(FileType other) {
    return other == FileType.POSIX_TAR || other == FileType.OLD_TAR;
  }

  @Override
  public Recognition recognise(Probe probe) throws IOException {
    return Recognition.certainIf(
        probe.has(MAGIC_AT, "ustar\0")
            || probe.has(MAGIC_AT, "ustar  \0")
            || TarHeader.starts(probe.head()));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {

    Cursor in = new Cursor(content);
    for (long at = 0; at < content.size(); ) {
      long end = readMembers(content, in, at, sink);
      sink.understood(at, end);
      in.seek(Math.max(end, at + BLOCK));
      at = nextHeader(in, content.size());
    }
  }

  /** Returns the end of the last member. */
  private static long readMembers(Content content, Cursor in, long start, MemberSink sink)
      throws IOException {
    in.seek(start);
    TarArchiveInputStream tar = new TarArchiveInputStream(in, BLOCK, BLOCK, "UTF-8", true);
    long end = start;
    try {
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        if (!entry.isCheckSumOK()) {
          sink.problem(ProblemCode.DAMAGED, "a tar header has a wrong checksum");
        }
        Member member =
            new Member(entry.getName(), entry.getSize(), entry.getRealSize(), Member.UNKNOWN);
        boolean whole = entry.isDirectory() || sink.stream(member, () -> tar);
        end = (in.position() + BLOCK - 1) / BLOCK * BLOCK;
        if (!whole) {
          return end;
        }
      }
      if (Arrays.mismatch(content.bytes(end, 1), new byte[1]) == 0 && end < content.size()) {
        throw new EOFException("the data is cut short");
      }
    } catch (IOException | RuntimeException e) {
      sink.checkpoint();
      sink.problem(ProblemCode.DAMAGED, "bad tar header: " + e.getMessage());
    }
    return end;
  }

  private static long nextHeader(Cursor in, long size) throws IOException {
    while (in.position() + BLOCK <= size) {
      if (isHeader(in.take(BLOCK).array())) {
        return in.position() - BLOCK;
      }
    }
    return size;
  }

  private static boolean isHeader(byte[] block) {
    try {
      return block.length == BLOCK && TarUtils.verifyCheckSum(block);
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
