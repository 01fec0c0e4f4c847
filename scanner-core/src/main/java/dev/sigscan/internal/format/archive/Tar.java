package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Unpacker;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.report.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;

/** Tar in all its variants. Reading goes on at the next header after damage or an end marker. */
public final class Tar implements Unpacker {
  private static final int BLOCK = 512;
  private static final int MAGIC_AT = 257;

  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
    if (!isHeader(content.bytes(0, BLOCK))) {
      String magic = new String(content.bytes(MAGIC_AT, 8), StandardCharsets.ISO_8859_1);
      if (!magic.startsWith("ustar\0") && !magic.equals("ustar  \0")) {
        return;
      }
    }
    Cursor in = new Cursor(content);
    for (long at = 0; at < content.size(); ) {
      long end = readMembers(content, in, at, sink);
      in.seek(Math.max(end, at + BLOCK));
      at = nextHeader(in, content.size());
      Slack.give(content, end, at, sink);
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
