package dev.sigscan.internal.content;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects a stream into a content: in memory up to a bound, then in a private, unlinked file. */
public final class Spool extends OutputStream {
  /** A memory bound that keeps ordinary uploads and members off the disk. */
  public static final int USUAL_MEMORY = 4 << 20;

  private static final byte[] NONE = {};

  private final Path folder;
  private final int memoryLimit;

  /** All the bytes, or once there is a file, those not yet written to it. */
  private byte[] buffer = NONE;

  /** How much of the buffer may be used. */
  private int capacity;

  private int buffered;
  private boolean recycling;
  private long size;
  private @Nullable FileChannel file;

  public Spool(Path folder, int memoryLimit) {
    this.folder = folder;
    this.memoryLimit = Math.max(1, memoryLimit);
  }

  /**
   * Makes this spool take its memory from {@link ScratchArrays} and hand it back when it is closed.
   * No other thread may be reading it by then.
   */
  public Spool recycling() {
    recycling = true;
    return this;
  }

  /** Makes room for about so many bytes at once, which saves copying them as they come. */
  public void expect(long length) {
    if (capacity < Math.min(length, memoryLimit)) {
      grow(length);
    }
  }

  /** The number of bytes written so far. */
  public long size() {
    return size;
  }

  @Override
  public void write(int value) throws IOException {
    makeRoom(1);
    buffer[buffered++] = (byte) value;
    size++;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      makeRoom(length - done);
      int part = Math.min(length - done, capacity - buffered);
      System.arraycopy(bytes, offset + done, buffer, buffered, part);
      buffered += part;
      size += part;
      done += part;
    }
  }

  /** What has been written so far; valid until the next write, or {@link #close()}. */
  public Content content() throws IOException {
    return file == null ? new Buffered(buffered) : new FileContent(drain(), size);
  }

  @Override
  public void close() throws IOException {
    if (recycling) {
      ScratchArrays.release(buffer);
      buffer = NONE;
      capacity = 0;
      buffered = 0;
    }
    if (file != null) {
      file.close();
    }
  }

  private void makeRoom(int wanted) throws IOException {
    if (buffered < capacity) {
      return;
    }
    if (capacity < memoryLimit) {
      grow(Math.max((long) buffered + wanted, Math.max(256, 2L * capacity)));
    } else {
      drain();
    }
  }

  private void grow(long wanted) {
    int length = (int) Math.min(memoryLimit, wanted);
    byte[] larger = recycling ? ScratchArrays.take(length) : new byte[length];
    System.arraycopy(buffer, 0, larger, 0, buffered);
    if (recycling) {
      ScratchArrays.release(buffer);
    }
    buffer = larger;
    capacity = Math.min(memoryLimit, larger.length);
  }

  private FileChannel drain() throws IOException {
    FileChannel channel = file != null ? file : openUnlinked();
    file = channel;
    // In pieces, because the JDK keeps a native buffer as large as the largest write.
    for (int done = 0; done < buffered; ) {
      done += channel.write(ByteBuffer.wrap(buffer, done, Math.min(buffered - done, 1 << 18)));
    }
    buffered = 0;
    return channel;
  }

  private FileChannel openUnlinked() throws IOException {
    Path path;
    try {
      path = Files.createTempFile(folder, "sigscan-", ".spool");
    } catch (IOException e) {
      throw new IOException("cannot make a spool file in " + folder + ": " + e, e);
    }
    try {
      return FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    } finally {
      Files.delete(path);
    }
  }

  /** Does not hold the array, so that once that is recycled a read fails. */
  private final class Buffered implements Content {
    private final int count;

    Buffered(int count) {
      this.count = count;
    }

    @Override
    public long size() {
      return count;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) {
      Objects.checkFromIndexSize(position, length, count);
      System.arraycopy(buffer, (int) position, into, offset, length);
    }
  }
}
