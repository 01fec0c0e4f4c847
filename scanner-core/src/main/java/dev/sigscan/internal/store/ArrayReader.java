package dev.sigscan.internal.store;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;

/** Reads what an {@link ArrayWriter} wrote: hot arrays into the heap, and the rest by mapping. */
public final class ArrayReader {
  private final FileChannel file;
  private final ByteBuffer chunk =
      ByteBuffer.allocateDirect(ArrayWriter.CHUNK).order(ByteOrder.LITTLE_ENDIAN);
  private long position;

  /** Throws unless the whole file is as it was written. */
  public ArrayReader(FileChannel file) throws IOException {
    this.file = file;
    CRC32C checksum = new CRC32C();
    // By reading, since pages that a mapping has touched count as resident memory.
    for (long end = file.size() - Long.BYTES; position < end; ) {
      checksum.update(next((int) Math.min(ArrayWriter.CHUNK, end - position)));
    }
    if (next(Long.BYTES).getLong() != checksum.getValue()) {
      throw new IOException("the checksum is wrong");
    }
    position = 0;
  }

  public int[] ints() throws IOException {
    int[] values = new int[length(Integer.BYTES)];
    read(
        values.length,
        Integer.BYTES,
        (in, first, count) -> in.asIntBuffer().get(values, first, count));
    return values;
  }

  public long[] longs() throws IOException {
    long[] values = new long[length(Long.BYTES)];
    read(
        values.length,
        Long.BYTES,
        (in, first, count) -> in.asLongBuffer().get(values, first, count));
    return values;
  }

  public byte[] bytes() throws IOException {
    byte[] values = new byte[length(1)];
    read(values.length, 1, (in, first, count) -> in.get(values, first, count));
    return values;
  }

  /** It stays valid after the file is closed, replaced or deleted. */
  public ByteBuffer mapped() throws IOException {
    int length = length(1);
    position += length;
    return file.map(FileChannel.MapMode.READ_ONLY, position - length, length)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private int length(int width) throws IOException {
    long bytes = next(Long.BYTES).getLong();
    if (bytes < 0 || bytes > file.size() - position) {
      throw new EOFException();
    }
    return Math.toIntExact(bytes / width);
  }

  private void read(int length, int width, ArrayWriter.Copy copy) throws IOException {
    for (int first = 0, count; first < length; first += count) {
      count = Math.min(length - first, ArrayWriter.CHUNK / width);
      copy.apply(next(count * width), first, count);
    }
  }

  private ByteBuffer next(int length) throws IOException {
    chunk.clear().limit(length);
    while (chunk.hasRemaining()) {
      if (file.read(chunk, position + chunk.position()) < 0) {
        throw new EOFException();
      }
    }
    position += length;
    return chunk.flip();
  }
}
