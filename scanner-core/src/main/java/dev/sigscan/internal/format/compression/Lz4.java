package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.FixedLengthStream;
import dev.sigscan.internal.format.io.SalvagingStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;

/** LZ4's frames, and the legacy format in which Linux kernels are packed. */
public final class Lz4 extends FramedCompressionFormat {
  private static final String MAGIC = "\004\"M\030";
  private static final String LEGACY_MAGIC = "\002!L\030";
  private static final int DICTIONARY = 1;
  private static final int CONTENT_CHECKSUM = 4;
  private static final int CONTENT_SIZE = 8;
  private static final int BLOCK_CHECKSUM = 0x10;
  private static final int INDEPENDENT_BLOCKS = 0x20;
  private static final int WINDOW = 1 << 16;

  /** What 8 MiB can grow to. Any magic is a larger number. */
  private static final int LARGEST_LEGACY_BLOCK = (8 << 20) + (8 << 20) / 255 + 16;

  public Lz4() {
    super("LZ4", FileType.OTHER, Magic.text(MAGIC), Magic.text(LEGACY_MAGIC));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    long block = header.little(4, 4);
    return header.has(0, MAGIC)
        ? (header.byteAt(4) & 0xc3) == 0x40 && (header.byteAt(5) & 0xcf) == 0x40
        : block > 0 && block <= Math.min(LARGEST_LEGACY_BLOCK, header.size());
  }

  @Override
  boolean startsFrame(String head) {
    return head.startsWith(MAGIC) || head.startsWith(LEGACY_MAGIC);
  }

  @Override
  void decodeFrame(ContentCursor in, OutputStream out) throws IOException {
    boolean legacy = in.peek(4).equals(LEGACY_MAGIC);
    in.skipNBytes(4);
    if (legacy) {
      legacyBlocks(in, out);
      return;
    }
    int flags = in.take(2).get();
    in.skipNBytes((flags & CONTENT_SIZE) + 4L * (flags & DICTIONARY) + 1);
    History history = new History(out);
    for (int header; (header = in.take(4).getInt()) != 0; ) {
      InputStream data = new FixedLengthStream(in, header & Integer.MAX_VALUE);
      if ((flags & INDEPENDENT_BLOCKS) != 0) {
        (header < 0 ? data : block(data, new byte[0])).transferTo(out);
      } else {
        (header < 0 ? data : block(data, history.window())).transferTo(history);
      }
      in.skipNBytes((flags & BLOCK_CHECKSUM) != 0 ? 4 : 0);
    }
    in.skip(flags & CONTENT_CHECKSUM);
  }

  /** They end with the file, or with what is no size of a block. Linux appends the whole size. */
  private static void legacyBlocks(ContentCursor in, OutputStream out) throws IOException {
    while (in.remaining() > Integer.BYTES) {
      long size = in.little(Integer.BYTES);
      if (size == 0 || size > LARGEST_LEGACY_BLOCK) {
        in.seek(in.position() - Integer.BYTES);
        return;
      }
      block(new FixedLengthStream(in, size), new byte[0]).transferTo(out);
    }
  }

  private static InputStream block(InputStream data, byte[] before) {
    return new SalvagingStream(
        () -> {
          BlockLZ4CompressorInputStream block = new BlockLZ4CompressorInputStream(data);
          block.prefill(before);
          return block;
        });
  }

  /** Keeps the end of the output, to which the next block may refer. */
  private static final class History extends OutputStream {
    private final OutputStream out;
    private final ByteArrayOutputStream recent = new ByteArrayOutputStream();

    History(OutputStream out) {
      this.out = out;
    }

    byte[] window() {
      byte[] all = recent.toByteArray();
      byte[] window = Arrays.copyOfRange(all, Math.max(0, all.length - WINDOW), all.length);
      recent.reset();
      recent.writeBytes(window);
      return window;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      recent.write(bytes, offset, length);
      if (recent.size() > 4 * WINDOW) {
        window();
      }
    }
  }
}
