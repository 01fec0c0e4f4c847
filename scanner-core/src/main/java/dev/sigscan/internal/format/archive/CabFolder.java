package dev.sigscan.internal.format.archive;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.RereadLimit;
import dev.sigscan.internal.report.LimitException;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Decompresses one folder of a Microsoft cabinet, block by block. A folder is a run of files that
 * are compressed as one stream.
 */
final class CabFolder {
  private static final int STORED = 0;
  private static final int MSZIP = 1;
  private static final int BLOCK_HEADER = 8;
  private static final int WINDOW = 1 << 15;

  /**
   * A decoded block.
   *
   * @param window its bytes, after those of earlier blocks to which the next may refer
   * @param start where its bytes start in the folder
   * @param at where it lies in the cabinet
   * @param next where the next block lies
   * @param left how many blocks follow
   */
  private record CabBlock(
      ByteBuffer window, int length, long start, long at, long next, int left) {}

  private final Content content;
  private final int method;
  private final int reserve;
  private final MemberSink sink;
  private final RereadLimit rereading;
  private CabBlock block;

  /** Where the last member started. Members may overlap, but come in the order of their starts. */
  private CabBlock lastStart;

  CabFolder(
      Content content, ByteBuffer header, int reserve, MemberSink sink, RereadLimit rereading) {
    this.content = content;
    this.reserve = reserve;
    this.sink = sink;
    this.rereading = rereading;
    method = header.get(6) & 0xf;
    block =
        new CabBlock(
            ByteBuffer.allocate(0), 0, 0, 0, BinaryFields.unsigned(header, 0), header.getChar(4));
    lastStart = block;
  }

  void copy(long offset, long length, OutputStream out) throws IOException {
    if (method != STORED && method != MSZIP) {
      String name = method == 2 ? "Quantum" : method == 3 ? "LZX" : Integer.toString(method);
      throw new LimitException(ProblemCode.UNSUPPORTED, "CAB method " + name + " is not supported");
    }
    block = block.start() > offset ? lastStart : block;
    for (long at = offset, end = offset + length; at < end; ) {
      while (at >= block.start() + block.length()) {
        advance(at);
      }
      lastStart = at == offset ? block : lastStart;
      int skipped = (int) (at - block.start());
      byte[] part = new byte[(int) Math.min(end - at, block.length() - skipped)];
      block.window().get(block.window().limit() - block.length() + skipped, part);
      out.write(part);
      at += part.length;
      sink.understood(block.at(), block.next());
    }
  }

  private void advance(long wanted) throws IOException {
    if (block.left() <= 0) {
      throw new EOFException();
    }
    ByteBuffer header = BinaryFields.read(content, block.next(), BLOCK_HEADER);
    long dataAt = block.next() + BLOCK_HEADER + reserve;
    byte[] data = content.bytes(dataAt, header.getChar(4));
    int kept = method == MSZIP ? Math.min(WINDOW, block.window().limit()) : 0;
    ByteBuffer window =
        method == MSZIP ? inflate(data, kept, header.getChar(6)) : ByteBuffer.wrap(data);
    int length = window.limit() - kept;
    long start = block.start() + block.length();
    int left = length == header.getChar(6) ? block.left() - 1 : 0;
    block = new CabBlock(window, length, start, block.next(), dataAt + header.getChar(4), left);
    if (start + length <= wanted) {
      // What goes into a member is counted as its bytes.
      rereading.add(BLOCK_HEADER + data.length);
    }
  }

  /** Each block is "CK" and a Deflate stream of its own, which may refer to the blocks before. */
  private ByteBuffer inflate(byte[] data, int kept, int length) throws IOException {
    if (data.length < 2) {
      throw new EOFException();
    }
    ByteBuffer history = block.window().slice(block.window().limit() - kept, kept);
    ByteBuffer window = ByteBuffer.allocate(kept + length).put(history.duplicate());
    Inflater inflater = new Inflater(true);
    try {
      inflater.setDictionary(history);
      inflater.setInput(data, 2, data.length - 2);
      inflater.inflate(window);
    } catch (DataFormatException e) {
      // What came before the fault is still scanned, and the block is then the last.
      if (window.position() == kept) {
        throw new DamageException("the MSZIP data is corrupt", e);
      }
    } finally {
      inflater.end();
    }
    return window.flip();
  }
}
