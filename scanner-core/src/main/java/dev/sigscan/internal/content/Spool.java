package dev.sigscan.internal.content;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Collects a stream into a content: in memory up to a bound, then in a private, unlinked file. */
public final class Spool extends OutputStream {
  /** A memory bound that keeps ordinary uploads and members off the disk. */
  public static final int USUAL_MEMORY = 4 << 20;

  private final Path folder;
  private final int memoryLimit;

  /** All the bytes, or once there is a file, those not yet written to it. */
  private byte[] buffer = new byte[0];

  private int buffered;
  private long size;
  private @Nullable FileChannel file;

  public Spool(Path folder, int memoryLimit) {
    this.folder = folder;
    this.memoryLimit = Math.max(1, memoryLimit);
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
      int part = Math.min(length - done, buffer.length - buffered);
      System.arraycopy(bytes, offset + done, buffer, buffered, part);
      buffered += part;
      size += part;
      done += part;
    }
  }

  /** What has been written so far; valid until the next write, or {@link #close()}. */
  public Content content() throws IOException {
    return file == null ? new MemoryContent(buffer, buffered) : new FileContent(drain(), size);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private void makeRoom(int wanted) throws IOException {
    if (buffered < buffer.length) {
      return;
    }
    if (buffer.length < memoryLimit) {
      long length = Math.max((long) buffered + wanted, Math.max(256, 2L * buffer.length));
      buffer = Arrays.copyOf(buffer, (int) Math.min(memoryLimit, length));
    } else {
      drain();
    }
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
}
