package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Inflating;
import dev.sigscan.internal.format.io.Verified;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/** One pass over a ZIP, which accounts for every byte of it. */
final class ZipWalk {
  /** Members may share bytes, but not so often that the work is no longer linear. */
  private static final int MOST_PASSES = 16;

  private static final int LONGEST_LIKELY_NAME = 4096;
  private static final int HIGHEST_METHOD = 99;

  private final Content content;
  private final MemberSink sink;
  private final Inflater inflater;
  private final Cursor in;
  private long covered;
  private long consumed;

  ZipWalk(Content content, MemberSink sink, Inflater inflater) {
    this.content = content;
    this.sink = sink;
    this.inflater = inflater;
    in = new Cursor(content);
  }

  void run() throws IOException {
    ZipDirectory directory = ZipDirectory.of(content, in, sink);
    sink.containerIs(directory.type());
    for (ZipRecord record : directory.records()) {
      long offset = record.offset() + directory.shift();
      if (offset < 0 || offset >= content.size()) {
        sink.unreadable(record.member(), ProblemCode.DAMAGED, "the member lies outside the file");
      } else {
        gap(offset);
        listed(record, offset);
      }
    }
    gap(directory.start());
    sink.understood(directory.start(), directory.end());
    covered = Math.max(covered, directory.end());
    gap(content.size());
  }

  private void listed(ZipRecord record, long offset) throws IOException {
    in.seek(offset);
    ZipRecord local;
    try {
      local = ZipRecord.local(in);
    } catch (ZipException | EOFException e) {
      sink.unreadable(record.member(), ProblemCode.DAMAGED, "the local header is missing");
      return;
    }
    long data = in.position();
    consumed += data - offset;
    sink.understood(offset, data);
    give(record, record.member(), record::crc);
    // Tools that read from the front believe the local header.
    if (local.method() != record.method()
        || local.isEncrypted() != record.isEncrypted()
        || (!local.hasDescriptor() && local.packedSize() > record.packedSize())) {
      in.seek(data);
      unlisted(local);
    }
  }

  private void gap(long end) throws IOException {
    for (long at; (at = nextHeader(covered, end)) >= 0; ) {

      in.seek(at);
      ZipRecord local = ZipRecord.local(in);
      sink.understood(at, in.position());
      unlisted(local);
    }

    covered = Math.max(covered, end);
  }

  private long nextHeader(long from, long end) throws IOException {
    in.seek(from);
    int window = 0;
    for (long at = from; at + ZipRecord.LOCAL_SIZE - 4 < end; at++) {
      window = window >>> 8 | in.read() << 24;
      if (window == ZipRecord.LOCAL) {
        if (isLikelyHeader(at - 3)) {
          return at - 3;
        }
        in.seek(at + 1);
      }
    }
    return -1;
  }

  private boolean isLikelyHeader(long at) throws IOException {
    in.seek(at);
    ByteBuffer header = in.take(ZipRecord.LOCAL_SIZE);
    int nameLength = header.getChar(26);
    return header.getChar(8) <= HIGHEST_METHOD
        && nameLength > 0
        && nameLength <= LONGEST_LIKELY_NAME
        && in.position() + nameLength + header.getChar(28) <= content.size()
        && in.read() != 0;
  }

  private void unlisted(ZipRecord local) throws IOException {
    if (!local.hasDescriptor()) {
      give(local, local.member(), local::crc);
    } else if (local.method() == ZipMethods.DEFLATE && !local.isEncrypted()) {
      give(local, Member.named(local.name()), this::descriptorCrc);
    } else {
      long data = in.position();
      ZipRecord measured = measure(local);
      in.seek(data);
      give(measured, measured.member(), measured::crc);
    }
  }

  private int descriptorCrc() throws IOException {
    int first = in.take(4).getInt();
    return first == ZipRecord.DESCRIPTOR ? in.take(4).getInt() : first;
  }

  /** Finds the data descriptor, which is the first to state its own distance from the start. */
  private ZipRecord measure(ZipRecord local) throws IOException {
    long data = in.position();
    long window = 0;
    int before = 0;
    for (int next; (next = in.read()) >= 0; ) {
      // The last twelve bytes: perhaps the signature, then the CRC and the packed size.
      before = before >>> 8 | (int) window << 24;
      window = window >>> 8 | (long) next << 56;
      long length = in.position() - 12 - data;
      if (before == ZipRecord.DESCRIPTOR && (int) (window >>> 32) == (int) length) {
        ByteBuffer sizes = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
        sizes.put(in.readNBytes(8));
        long size = ZipRecord.unsigned(sizes, sizes.getInt(0) == 0 && length > 0 ? 4 : 0);
        return local.measured((int) window, length, size);
      }
    }
    return local.measured(local.crc(), content.size() - data, local.size());
  }

  /** Scans the member whose data is at the cursor. */
  private void give(ZipRecord record, Member member, Verified.Expected crc) throws IOException {
    long start = in.position();
    long length = Math.min(record.packedSize(), content.size() - start);
    long end = start;
    if (record.isEncrypted()) {
      sink.unreadable(member, ProblemCode.ENCRYPTED, "a password is needed");
      end += length;
    } else if (record.method() == ZipMethods.DEFLATE && member.packedSize() != 0) {
      // Deflate marks its own end, so a false size hides nothing. After a fault the end is
      // unknown, and the search for headers goes on from the start of the data.
      boolean whole = sink.stream(member, () -> new Verified(new Inflating(inflater, in), crc));
      end = whole ? in.position() : start;
      consumed += whole ? 0 : inflater.getBytesRead();
    } else if (length > 0) {
      Content data = content.slice(start, length);
      Cursor packed = new Cursor(data);
      sink.stream(member, () -> new Verified(ZipMethods.open(record, data, packed), crc));
      end += packed.position();
    } else if (record.size() > 0) {
      sink.unreadable(member, ProblemCode.DAMAGED, "the member's data is missing");
    } else if (!record.name().endsWith("/")) {
      sink.content(member, Content.of(new byte[0]));
    }
    sink.understood(start, end);
    covered = Math.max(covered, end);
    consumed += end - start;
    if (consumed / MOST_PASSES > content.size()) {
      throw new LimitException(ProblemCode.SIZE_LIMIT, "too many members share the same bytes");
    }
  }
}
