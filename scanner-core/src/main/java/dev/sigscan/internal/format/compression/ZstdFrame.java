package dev.sigscan.internal.format.compression;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.io.ArrayReadStream;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.report.LimitException;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Decompresses one frame of Zstandard through a library. The library reads ahead, refuses windows
 * over 8 MiB even for little data, takes a stated size at its word, and keeps a window's worth of
 * output back until the frame has ended well. So it is fed a rewritten header, the blocks that are
 * whole, and an end.
 */
final class ZstdFrame extends ArrayReadStream {
  static final int DICTIONARY = 3;

  private static final int CHECKSUM = 4;
  private static final int SINGLE_SEGMENT = 0x20;
  private static final int BLOCK_HEADER = 3;
  private static final int LARGEST_BLOCK = 1 << 17;
  private static final int RUN_BLOCK = 1;
  private static final int RESERVED_BLOCK = 3;
  private static final int LARGEST_WINDOW_LOG = 23;
  private static final int SMALLEST_WINDOW_LOG = 10;

  private final ContentCursor in;
  private ByteBuffer pending = ByteBuffer.allocate(0);
  private boolean ended;
  private long blocks;
  private @Nullable IOException fault;

  ZstdFrame(ContentCursor in) {
    this.in = in;
  }

  /** With the magic. */
  static int headerSize(int flags) {
    int sizeBytes = flags >> 6 == 0 ? 0 : 1 << (flags >> 6);
    return 5
        + dictionaryBytes(flags)
        + ((flags & SINGLE_SEGMENT) != 0 ? Math.max(sizeBytes, 1) : sizeBytes + 1);
  }

  private static int dictionaryBytes(int flags) {
    return (1 << (flags & DICTIONARY)) >> 1;
  }

  static boolean isBlockHeader(int header) {
    return (header >> 1 & 3) != RESERVED_BLOCK && header >> 3 <= LARGEST_BLOCK;
  }

  /** Leaves the cursor after the frame. */
  void decode(OutputStream out) throws IOException {
    ByteBuffer start = in.take(5);
    int flags = start.get(4) & 0xff;
    int window = (flags & SINGLE_SEGMENT) != 0 ? -1 : in.take(1).get() & 0xff;
    long dictionary = in.little(dictionaryBytes(flags));
    long size = in.little(headerSize(flags) - 5 - dictionaryBytes(flags) - (window < 0 ? 0 : 1));
    // A size of two bytes counts from 256.
    int windowLog =
        window < 0
            ? Long.SIZE - Long.numberOfLeadingZeros(size + 256)
            : SMALLEST_WINDOW_LOG + (window + 7) / 8;
    int usedLog = Math.max(SMALLEST_WINDOW_LOG, Math.min(windowLog, LARGEST_WINDOW_LOG));
    pending = ByteBuffer.allocate(6).put(start.limit(4)).put((byte) 0);
    pending.put((byte) ((usedLog - SMALLEST_WINDOW_LOG) << 3)).flip();
    try {
      new ZstdInputStream(this).transferTo(out);
    } catch (RuntimeException e) {
      if (dictionary != 0) {
        throw new LimitException(ProblemCode.UNSUPPORTED, "the zstd data needs a dictionary");
      } else if (windowLog > usedLog && blocks * LARGEST_BLOCK > 1 << usedLog) {
        throw new LimitException(
            ProblemCode.UNSUPPORTED, "zstd data that refers back over 8 MiB is not supported");
      }
      throw e;
    }
    if (fault != null) {
      throw fault;
    }
    in.skip((flags & CHECKSUM) != 0 ? Integer.BYTES : 0);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!pending.hasRemaining() && ended) {
      return -1;
    } else if (!pending.hasRemaining()) {
      pending = nextBlock();
    }
    int count = Math.min(length, pending.remaining());
    pending.get(into, offset, count);
    return count;
  }

  private ByteBuffer nextBlock() throws IOException {
    try {
      int header = (int) in.little(BLOCK_HEADER);
      if (!isBlockHeader(header)) {
        throw new DamageException("the header of a zstd block is corrupt");
      }
      in.seek(in.position() - BLOCK_HEADER);
      ByteBuffer block = in.take(BLOCK_HEADER + ((header >> 1 & 3) == RUN_BLOCK ? 1 : header >> 3));
      ended = (header & 1) != 0;
      blocks++;
      return block;
    } catch (EOFException | DamageException e) {
      fault = e;
      ended = true;
      // An empty last block.
      return ByteBuffer.wrap(new byte[] {1, 0, 0});
    }
  }
}
