package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.report.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The central directory of a ZIP. The libraries refuse a whole archive for one bad record.
 *
 * @param records in the order of their offsets
 * @param shift what to add to an offset, as data was put before the archive or cut from its start
 * @param end the end of the closing record, before the comment
 */
record ZipDirectory(List<ZipRecord> records, long shift, long start, long end) {
  private static final int END = 0x06054b50;
  private static final int END_SIZE = 22;
  private static final int END64 = 0x06064b50;
  private static final int END64_SIZE = 56;
  private static final int LOCATOR = 0x07064b50;
  private static final int LOCATOR_SIZE = 20;

  /** An archive without a directory gets a problem, and an empty one at its end. */
  static ZipDirectory of(Content content, Cursor in, MemberSink sink) throws IOException {
    // Any amount of data may follow the archive, so the search goes back to the start.
    for (long to = content.size(), step = 256; to >= END_SIZE; step = 1 << 16) {
      long from = Math.max(0, to - step);
      ByteBuffer tail =
          ByteBuffer.wrap(content.bytes(from, (int) (to - from))).order(ByteOrder.LITTLE_ENDIAN);
      for (int at = tail.limit() - END_SIZE; at >= 0; at--) {
        ZipDirectory found = tail.getInt(at) == END ? endingAt(from + at, content, in, sink) : null;
        if (found != null) {
          return found;
        }
      }
      to = from + END_SIZE - 1;
    }
    sink.problem(ProblemCode.DAMAGED, "the ZIP has no central directory, and may be cut short");
    return new ZipDirectory(List.of(), 0, content.size(), content.size());
  }

  private static @Nullable ZipDirectory endingAt(
      long endAt, Content content, Cursor in, MemberSink sink) throws IOException {
    in.seek(endAt);
    ByteBuffer end = in.take(END_SIZE);
    long size = ZipRecord.unsigned(end, 12);
    long offset = ZipRecord.unsigned(end, 16);
    long limit = endAt;
    if (has(content, endAt - LOCATOR_SIZE, LOCATOR)) {
      in.seek(endAt - LOCATOR_SIZE);
      long stated = in.take(LOCATOR_SIZE).getLong(8);
      long usual = endAt - LOCATOR_SIZE - END64_SIZE;
      limit = stated < usual && has(content, stated, END64) ? stated : usual;
      if (!has(content, limit, END64)) {
        return null;
      }
      in.seek(limit);
      ByteBuffer end64 = in.take(END64_SIZE);
      size = end64.getLong(40);
      offset = end64.getLong(48);
    }
    long start = has(content, limit - size, ZipRecord.CENTRAL) ? limit - size : offset;
    if (size <= 0 || size > limit - start || !has(content, start, ZipRecord.CENTRAL)) {
      return null;
    }
    in.seek(start);
    return new ZipDirectory(read(in, start + size, sink), start - offset, start, endAt + END_SIZE);
  }

  private static List<ZipRecord> read(Cursor in, long limit, MemberSink sink) throws IOException {
    List<ZipRecord> records = new ArrayList<>();
    try {
      while (in.position() < limit) {
        records.add(ZipRecord.central(in));
      }
    } catch (ZipException | EOFException e) {
      sink.problem(ProblemCode.DAMAGED, "the central directory is corrupt");
    }
    records.sort(Comparator.comparingLong(ZipRecord::offset));
    return records;
  }

  private static boolean has(Content content, long at, int signature) throws IOException {
    byte[] bytes = content.bytes(at, 4);
    return bytes.length == 4 && Integer.reverseBytes(ByteBuffer.wrap(bytes).getInt()) == signature;
  }

  /** The kind of Office document, going by the names of its parts, or else plain ZIP. */
  FileType type() {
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
}
