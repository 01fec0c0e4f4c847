package dev.sigscan.internal.content;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;

/** A file read by position. It is never mapped: a mapped file can be truncated under us. */
record FileContent(FileChannel channel, long size) implements Content {
  /** The JDK copies through a cached native buffer as large as the largest read. */
  private static final int LARGEST_READ = 1 << 19;

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(position, length, size);
    for (int done = 0; done < length; ) {
      int wanted = Math.min(length - done, LARGEST_READ);
      int read = channel.read(ByteBuffer.wrap(into, offset + done, wanted), position + done);
      if (read < 0) {
        throw new EOFException("the file became shorter while it was being scanned");
      }
      done += read;
    }
  }
}
