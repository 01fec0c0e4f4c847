package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.ContentChannel;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.BlockStream;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZFile;

/** 7z. */
public final class SevenZip extends Format implements Embeddable {
  private static final int START_HEADER = 32;

  public SevenZip() {
    super("7z", FileType.SEVEN_ZIP, Magic.hex("377abcaf271c"));
  }

  @Override
  public List<Magic> landmarks() {
    return magics();
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe header = Probe.at(whole, start);
    return header.crc32(12, 20) == header.little(8, 4) ? start : CHANCE;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    try (SevenZFile file = open(content)) {
      readMembers(file, sink);
    }
    ByteBuffer start = new Cursor(content).take(START_HEADER);
    sink.understood(0, START_HEADER + start.getLong(12) + start.getLong(20));
  }

  private static SevenZFile open(Content content) throws IOException {
    try {
      return SevenZFile.builder()
          .setSeekableByteChannel(new ContentChannel(content))
          .setMaxMemoryLimitKiB(Decoded.MEMORY_LIMIT_KIB)
          .get();
    } catch (IOException e) {
      throw Decoded.named(e);
    }
  }

  private static void readMembers(SevenZFile file, MemberSink sink) throws IOException {
    // The members of a solid block share the failure to open it.
    IOException failure = new DamageException("the block cannot be opened");
    for (SevenZArchiveEntry entry : file.getEntries()) {
      sink.checkpoint();
      try {
        file.getNextEntry();
      } catch (IOException e) {
        failure = Decoded.named(e);
      } catch (RuntimeException e) {
        failure.addSuppressed(e);
      }
      Member member =
          new Member(
              Objects.requireNonNullElse(entry.getName(), "data"),
              Member.UNKNOWN,
              entry.getSize(),
              entry.getHasCrc() ? entry.getCrcValue() : Member.UNKNOWN);
      if (entry.getSize() == 0) {
        if (!entry.isDirectory()) {
          sink.content(member, Content.of(new byte[0]));
        }
      } else if (entry.getContentMethods() == null) {
        ProblemCode code =
            failure instanceof LimitException limit ? limit.code() : ProblemCode.DAMAGED;
        sink.unreadable(member, code, String.valueOf(failure.getMessage()));
      } else if (isEncrypted(entry)) {
        sink.unreadable(member, ProblemCode.ENCRYPTED, "a password is needed");
      } else {
        sink.stream(member, () -> new Decoded(() -> current(file, entry.getSize())));
      }
    }
  }

  private static boolean isEncrypted(SevenZArchiveEntry entry) {
    return java.util.stream.StreamSupport.stream(entry.getContentMethods().spliterator(), false)
        .anyMatch(
            method ->
                method.getMethod()
                    == org.apache.commons.compress.archivers.sevenz.SevenZMethod.AES256SHA256);
  }

  private static InputStream current(SevenZFile file, long size) {
    return new BufferedInputStream(
        new BlockStream() {
          private long left = size;

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            int count = file.read(into, offset, length);
            if (count < 0 && left > 0) {
              throw new EOFException();
            }
            left -= Math.max(count, 0);
            return count;
          }
        });
  }
}
