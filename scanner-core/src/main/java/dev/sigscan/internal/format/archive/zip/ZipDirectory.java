package dev.sigscan.internal.format.archive.zip;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the central directory of a ZIP is. The libraries refuse a whole archive for one bad record.
 *
 * @param shift what to add to an offset, as data was put before the archive or cut from its start
 * @param limit where the closing records start
 * @param endAt where the last of them starts
 * @param count how many records it is said to have
 * @param split whether this is the last of several volumes
 */
record ZipDirectory(long shift, long start, long limit, long endAt, long count, boolean split) {
  static final int END = 0x06054b50;
  static final int END_SIZE = 22;

  private static final int END64 = 0x06064b50;
  private static final int END64_SIZE = 56;
  private static final int LOCATOR = 0x07064b50;
  private static final int LOCATOR_SIZE = 20;
  private static final int SHORT_DIRECTORY = 64;

  /** Any amount of data may follow the archive, so the search goes back to the start. */
  static @Nullable ZipDirectory last(Content content) throws IOException {
    for (long to = content.size(), step = 256; to >= END_SIZE; step = 1 << 16) {
      long from = Math.max(0, to - step);
      ByteBuffer tail = BinaryFields.read(content, from, (int) (to - from));
      for (int at = tail.limit() - END_SIZE; at >= 0; at--) {
        ZipDirectory found = tail.getInt(at) == END ? endingAt(from + at, content) : null;
        if (found != null) {
          return found;
        }
      }
      to = from + END_SIZE - 1;
    }
    return null;
  }

  /** The directory to which this end record leads, if any. */
  static @Nullable ZipDirectory endingAt(long endAt, Content content) throws IOException {
    if (endAt + END_SIZE > content.size()) {
      return null;
    }
    ByteBuffer end = BinaryFields.read(content, endAt, END_SIZE);
    long count = end.getChar(10);
    long size = BinaryFields.unsigned(end, 12);
    long offset = BinaryFields.unsigned(end, 16);
    boolean split = end.getChar(4) != 0;
    long limit = endAt;
    if (has(content, endAt - LOCATOR_SIZE, LOCATOR)) {
      long stated = BinaryFields.read(content, endAt - LOCATOR_SIZE, LOCATOR_SIZE).getLong(8);
      long usual = endAt - LOCATOR_SIZE - END64_SIZE;
      long end64At = stated < usual && has(content, stated, END64) ? stated : usual;
      if (has(content, end64At, END64)) {
        ByteBuffer end64 = BinaryFields.read(content, end64At, END64_SIZE);
        split = end64.getInt(16) != 0;
        count = end64.getLong(32);
        size = end64.getLong(40);
        offset = end64.getLong(48);
        limit = end64At;
      }
    }
    long start = size > 0 && has(content, limit - size, ZipRecord.CENTRAL) ? limit - size : offset;
    return start <= limit - ZipRecord.CENTRAL_SIZE && has(content, start, ZipRecord.CENTRAL)
        ? new ZipDirectory(start - offset, start, limit, endAt, count, split)
        : null;
  }

  static boolean has(Content content, long at, int signature) throws IOException {
    return at >= 0
        && at <= content.size() - 4
        && BinaryFields.read(content, at, 4).getInt() == signature;
  }

  /** The records up to the first that is corrupt, in the order of their offsets. */
  List<ZipRecord> records(ContentCursor in, MemberSink sink) throws IOException {
    List<ZipRecord> records = new ArrayList<>();
    in.seek(start);
    try {
      while (in.position() < limit && has(in.content(), in.position(), ZipRecord.CENTRAL)) {
        records.add(ZipRecord.central(in, sink));
      }
    } catch (EOFException e) {
      // The caller tells from the count that records are missing.
    }
    if (in.position() >= limit) {
      sink.understood(limit, Math.min(endAt, limit + END64_SIZE));
    }
    sink.understood(endAt, endAt + END_SIZE);
    records.sort(Comparator.comparingLong(ZipRecord::offset));
    return records;
  }

  /** Where a record's local header is, or a negative number. Not all tools shift the offsets. */
  long locate(long offset, Content content) throws IOException {
    if (has(content, offset + shift, ZipRecord.LOCAL)) {
      return offset + shift;
    }
    return has(content, offset, ZipRecord.LOCAL) ? offset : -1;
  }

  /**
   * A position before which no member lies. Many end records may lead to one directory, so only a
   * short one is gone through for the exact position.
   */
  long earliestMember(Content content) throws IOException {
    long earliest = start;
    long at = start;
    for (int i = 0;
        at + ZipRecord.CENTRAL_SIZE <= limit && has(content, at, ZipRecord.CENTRAL);
        i++) {
      ByteBuffer record = BinaryFields.read(content, at, ZipRecord.CENTRAL_SIZE);
      if (i == SHORT_DIRECTORY || record.getInt(42) == -1) {
        return Math.min(earliest, Math.max(0, shift));
      }
      long member = locate(BinaryFields.unsigned(record, 42), content);
      earliest = member < 0 ? earliest : Math.min(earliest, member);
      at += ZipRecord.CENTRAL_SIZE + record.getChar(28) + record.getChar(30) + record.getChar(32);
    }
    return earliest;
  }
}
