package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.InflateStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** A file of a disc image that Linux unpacks as it reads it: a table of zlib blocks. */
public final class Zisofs extends Format {
  private static final int HEADER = 16;
  private static final int ZLIB_HEADER = 2;

  public Zisofs() {
    super("zisofs", FileType.OTHER, Magic.hex("37e45396c9dbd607"));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return probe.byteAt(13) >= 15 && probe.byteAt(13) <= 17;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    ContentCursor table = new ContentCursor(content);
    ByteBuffer header = table.take(HEADER);
    long size = BinaryFields.unsigned(header, 8);
    table.seek(4L * (header.get(12) & 0xff));
    sink.written(
        new MemberInfo("data", content.size(), size, MemberInfo.UNKNOWN),
        out -> copyBlocks(table, size, 1 << header.get(13), out, sink));
  }

  private static void copyBlocks(
      ContentCursor table, long size, int blockSize, OutputStream out, MemberSink sink)
      throws IOException {
    Content content = table.content();
    DamageException damage = null;
    long from = table.little(4);
    for (long left = size; left > 0; left -= blockSize) {
      long to = table.little(4);
      if (to < from || to > content.size()) {
        throw new DamageException("the table of zisofs blocks is corrupt");
      } else if (to == from) {
        out.write(new byte[(int) Math.min(left, blockSize)]);
      } else {
        ContentCursor block = new ContentCursor(content.slice(from, to - from));
        block.skip(ZLIB_HEADER);
        try {
          InflateStream.copy(block, out);
          sink.understood(from, from + block.position());
        } catch (DamageException | EOFException e) {
          // The later blocks can be read without this one.
          damage = new DamageException("a zisofs block is corrupt", e);
        }
      }
      from = to;
    }
    sink.understood(0, table.position());
    if (damage != null) {
      throw damage;
    }
  }
}
