package dev.sigscan.internal.format.archive.zip;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.RereadLimit;
import java.io.EOFException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * Finds the members of one ZIP: those in its last central directory, and whatever lies between
 * them.
 */
final class ZipReader {
  /** With a signature and eight-byte sizes. */
  private static final int LONGEST_DESCRIPTOR = 24;

  private final Content content;
  private final MemberSink sink;
  private final RereadLimit rereading;
  private final ZipMemberReader members;
  private final ContentCursor in;

  /** Where the data starts of the members that were read in gaps. */
  private final Set<Long> unlisted = new HashSet<>();

  /** The end of the furthest member so far. */
  private long covered;

  ZipReader(Content content, MemberSink sink, Inflater inflater) {
    this.content = content;
    this.sink = sink;
    rereading = new RereadLimit(content);
    members = new ZipMemberReader(content, sink, inflater, rereading);
    in = new ContentCursor(content);
  }

  void run() throws IOException {
    ZipDirectory directory = ZipDirectory.last(content);
    if (directory == null) {
      searchGap(content.size());
      if (!reachedDirectory()) {
        sink.problem(ProblemCode.DAMAGED, "the ZIP has no central directory, and may be cut short");
      }
      return;
    }
    List<ZipRecord> records = directory.records(in, sink);
    long recordsEnd = in.position();
    if (recordsEnd < directory.limit() && records.size() < directory.count()) {
      sink.problem(ProblemCode.DAMAGED, "the central directory is corrupt");
    }
    sink.containerIs(type(records));
    for (ZipRecord record : records) {
      long at = directory.locate(record.offset(), content);
      if (at >= 0) {
        searchGap(at);
        listed(record, at);
      } else if (directory.split()) {
        sink.unreadable(
            record.member(), ProblemCode.UNSUPPORTED, "the member lies in another volume");
      } else {
        sink.unreadable(record.member(), ProblemCode.DAMAGED, "the local header is missing");
      }
    }
    searchGap(directory.start());
    covered = Math.max(covered, recordsEnd);
    searchGap(directory.endAt());
    covered = Math.max(covered, directory.endAt() + ZipDirectory.END_SIZE);
    searchGap(content.size());
  }

  /** Once the directory has begun, no member can be missing. */
  private boolean reachedDirectory() throws IOException {
    String next = content.latin1(covered, LONGEST_DESCRIPTOR + 4);
    return next.contains("PK\1\2") || next.contains("PK\5\6");
  }

  /** The kind of Office document, going by the names of its parts, or else plain ZIP. */
  private static FileType type(List<ZipRecord> records) {
    if (records.stream().anyMatch(record -> record.name().equals("[Content_Types].xml"))) {
      for (ZipRecord record : records) {
        if (record.name().startsWith("word/")) {
          return FileType.OOXML_WORD;
        } else if (record.name().startsWith("xl/")) {
          return FileType.OOXML_XL;
        } else if (record.name().startsWith("ppt/")) {
          return FileType.OOXML_PPT;
        }
      }
    }
    return FileType.ZIP;
  }

  private @Nullable ZipRecord local(long at) throws IOException {
    in.seek(at);
    try {
      ZipRecord local = ZipRecord.local(in, sink);
      rereading.add(in.position() - at);
      return local;
    } catch (EOFException e) {
      return null;
    }
  }

  private void listed(ZipRecord record, long at) throws IOException {
    ZipRecord local = local(at);
    if (local == null) {
      sink.unreadable(record.member(), ProblemCode.DAMAGED, "the local header is cut short");
    } else {
      covered = Math.max(covered, members.listed(record, local, in.position(), sink));
    }
  }

  /** Reads the members and the further directories that start before a position. */
  private void searchGap(long end) throws IOException {
    in.seek(covered);
    for (int window = 0, next; in.position() < end && (next = in.read()) >= 0; ) {
      window = window >>> 8 | next << 24;
      long at = in.position() - 4;
      if (window == ZipRecord.LOCAL) {
        unlisted(at);
        in.seek(Math.max(covered, at + 4));
      } else if (window == ZipDirectory.END) {
        furtherDirectory(at);
        in.seek(at + 4);
      }
    }
  }

  /** A header that follows a member is read by every tool that starts at the front. */
  private void unlisted(long at) throws IOException {
    boolean follows = at - covered <= LONGEST_DESCRIPTOR;
    boolean usual = ZipRecord.isUsualLocal(HeaderProbe.at(content, at));
    ZipRecord local = usual || follows ? local(at) : null;
    if (local != null) {
      long data = in.position();
      unlisted.add(data);
      covered = members.unlisted(local, data, follows ? sink : sink.guessing());
    }
  }

  /**
   * As of a ZIP that another was appended to. Its members are read again if it sees them otherwise.
   */
  private void furtherDirectory(long endAt) throws IOException {
    ZipDirectory directory = ZipDirectory.endingAt(endAt, content);
    if (directory == null) {
      return;
    }
    List<ZipRecord> records = directory.records(in, sink);
    rereading.add(in.position() - directory.start());
    for (ZipRecord record : records) {
      long at = directory.locate(record.offset(), content);
      ZipRecord local = at < 0 ? null : local(at);
      long data = in.position();
      if (local != null && !(unlisted.contains(data) && readAlike(record, local))) {
        members.listed(record, local, data, sink.guessing());
      }
    }
    covered = Math.max(covered, endAt + ZipDirectory.END_SIZE);
  }

  private static boolean readAlike(ZipRecord record, ZipRecord local) {
    return record.method() == local.method()
        && record.isEncrypted() == local.isEncrypted()
        && (record.packedSize() == local.packedSize() || ZipMethods.marksItsEnd(local));
  }
}
