package dev.sigscan.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;

/** Writes arrays to a file, each after its length in bytes, and ends with a checksum of it all. */
public final class ArrayWriter {
  static final int CHUNK = 1 << 18;

  private final FileChannel file;
  private final ByteBuffer chunk = ByteBuffer.allocate(CHUNK).order(ByteOrder.LITTLE_ENDIAN);
  private final CRC32C checksum = new CRC32C();

  /** Moves some items between an array and the start of a buffer. */
  interface Copy {
    void apply(ByteBuffer buffer, int first, int count);
  }

  public ArrayWriter(FileChannel file) {
    this.file = file;
  }

  public void write(int[] values) throws IOException {
    write(IntBuffer.wrap(values));
  }

  public void write(IntBuffer values) throws IOException {
    write(
        values.limit(),
        Integer.BYTES,
        (out, first, count) -> out.asIntBuffer().put(0, values, first, count));
  }

  public void write(long[] values) throws IOException {
    write(LongBuffer.wrap(values));
  }

  public void write(LongBuffer values) throws IOException {
    write(
        values.limit(),
        Long.BYTES,
        (out, first, count) -> out.asLongBuffer().put(0, values, first, count));
  }

  public void write(byte[] values) throws IOException {
    write(ByteBuffer.wrap(values));
  }

  public void write(ByteBuffer values) throws IOException {
    write(values.limit(), 1, (out, first, count) -> out.put(0, values, first, count));
  }

  public void finish() throws IOException {
    flush(chunk.clear().putLong(checksum.getValue()).flip());
  }

  private void write(int length, int width, Copy copy) throws IOException {
    flush(chunk.clear().putLong((long) length * width).flip());
    for (int first = 0, count; first < length; first += count) {
      count = Math.min(length - first, CHUNK / width);
      copy.apply(chunk.clear(), first, count);
      flush(chunk.limit(count * width));
    }
  }

  private void flush(ByteBuffer bytes) throws IOException {
    checksum.update(bytes.duplicate());
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
  }
}
