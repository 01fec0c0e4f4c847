package dev.sigscan.internal.content;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A content as a read-only channel, for libraries that seek. Closing it changes nothing. */
public final class ContentChannel implements SeekableByteChannel {
  private static final int LARGEST_COPY = 1 << 16;

  private final Content content;
  private long position;

  public ContentChannel(Content content) {
    this.content = content;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= content.size()) {
      return -1;
    }
    int length = (int) Math.min(into.remaining(), content.size() - position);
    if (into.hasArray()) {
      content.read(position, into.array(), into.arrayOffset() + into.position(), length);
      into.position(into.position() + length);
    } else {
      length = Math.min(length, LARGEST_COPY);
      into.put(content.bytes(position, length));
    }
    position += length;
    return length;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long next) throws IOException {
    if (next < 0) {
      throw new IOException("a position before the start");
    }
    position = next;
    return this;
  }

  @Override
  public long size() {
    return content.size();
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void close() {}
}
