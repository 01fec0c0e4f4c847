package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.Fields;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.Inflater;

/**
 * 7z archives. The header is parsed here, because Commons Compress takes its counts and sizes at
 * their word.
 */
public final class SevenZip extends Format implements Embeddable {
  private static final int START_HEADER = 32;
  private static final int HEADER = 1;
  private static final int ARCHIVE_PROPERTIES = 2;
  private static final int ADDITIONAL_STREAMS = 3;
  private static final int STREAMS = 4;
  private static final int FILES = 5;
  private static final int PACKED_HEADER = 23;
  private static final int LARGEST_HEADER = 64 << 20;

  /** A header is not counted as a member, so it may not expand as far as one. */
  private static final int BEST_HEADER_RATIO = 1 << 12;

  public SevenZip() {
    super("7z", FileType.SEVEN_ZIP, Magic.hex("377abcaf271c"));
  }

  @Override
  public boolean isEmbeddedFile(Probe header) throws IOException {
    return header.crc32(12, 20) == header.little(8, 4);
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    ByteBuffer start = Fields.read(content, 0, START_HEADER);
    long offset = start.getLong(12);
    long stated = start.getLong(20);
    SevenZipInput.require(offset >= 0);
    if (stated == 0 && !isEmbeddedFile(new Probe(content))) {
      throw new DamageException("the 7z archive was never finished");
    }
    long present = content.size() - START_HEADER - offset;
    if (stated != 0 && present <= 0) {
      throw new EOFException();
    }
    long size = stated < 0 ? present : Math.min(stated, present);
    sink.understood(0, START_HEADER);
    if (size > 0) {
      Inflater inflater = new Inflater(true);
      try {
        ByteBuffer header = Fields.read(content, START_HEADER + offset, checkedHeaderSize(size));
        checkCrc(header, Fields.unsigned(start, 28), sink);
        SevenZipInput stored = new SevenZipInput(header);
        readHeader(stored, new SevenZipBlocks(content, sink, inflater), sink);
        sink.understood(START_HEADER + offset, START_HEADER + offset + size - stored.remaining());
      } finally {
        inflater.end();
      }
    }
  }

  private static int checkedHeaderSize(long headerSize) throws LimitException {
    if (headerSize > LARGEST_HEADER) {
      throw new LimitException(
          ProblemCode.MEMORY_LIMIT, "the 7z header is over " + (LARGEST_HEADER >> 20) + " MiB");
    }
    return (int) headerSize;
  }

  /** Some readers take no notice of a wrong CRC, so reading goes on. */
  private static void checkCrc(ByteBuffer header, long expected, MemberSink sink) {
    if (expected != Member.UNKNOWN && Fields.crc32(header) != expected) {
      sink.problem(ProblemCode.DAMAGED, "the CRC does not match the 7z header");
    }
  }

  private static void readHeader(SevenZipInput stored, SevenZipBlocks blocks, MemberSink sink)
      throws IOException {
    SevenZipInput in = stored.consume(PACKED_HEADER) ? unpackHeader(stored, blocks, sink) : stored;
    SevenZipInput.require(in.consume(HEADER));
    if (in.consume(ARCHIVE_PROPERTIES)) {
      while (in.number() != 0) {
        in.take(in.number());
      }
    }
    if (in.consume(ADDITIONAL_STREAMS)) {
      throw new LimitException(
          ProblemCode.UNSUPPORTED, "a 7z header in several parts is not supported");
    }
    List<SevenZipStreams.Block> listed = in.consume(STREAMS) ? SevenZipStreams.read(in) : List.of();
    SevenZipFiles files = new SevenZipFiles();
    if (in.consume(FILES)) {
      files.read(in, listed.stream().mapToLong(block -> block.sizes().length).sum());
    }
    for (SevenZipStreams.Block block : listed) {
      blocks.give(block, files);
    }
    files.nextWithData(sink);
  }

  private static SevenZipInput unpackHeader(
      SevenZipInput stored, SevenZipBlocks blocks, MemberSink sink) throws IOException {
    List<SevenZipStreams.Block> listed = SevenZipStreams.read(stored);
    SevenZipInput.require(!listed.isEmpty() && listed.get(0).sizes().length == 1);
    SevenZipStreams.Block block = listed.get(0);
    long size = block.sizes()[0];
    SevenZipInput.require(size / BEST_HEADER_RATIO <= blocks.packed(block).size());
    ByteBuffer header = ByteBuffer.wrap(blocks.bytes(block, checkedHeaderSize(size)));
    checkCrc(header, block.checksums()[0], sink);
    return new SevenZipInput(header);
  }

  static long position(SevenZipStreams.Block block, Content content) {
    return START_HEADER + Math.min(block.start(), content.size() - START_HEADER);
  }
}
