package dev.sigscan.internal.format.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Content;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.Inflater;

/** A buffered stream that knows its exact position, and so where a decoder's data ended. */
public final class Cursor extends InputStream {
  private final Content content;
  private final byte[] buffer;
  private long start;
  private int next;
  private int limit;

  public Cursor(Content content) {
    this.content = content;
    buffer = new byte[(int) Math.min(content.size(), 1 << 14)];
  }

  public long position() {
    return start + next;
  }

  public Content content() {
    return content;
  }

  public long remaining() {
    return Math.max(0, content.size() - position());
  }

  /** Moves forward, but not past the end. */
  public void pass(long length) {
    seek(position() + Math.max(0, Math.min(length, remaining())));
  }

  @Override
  public long skip(long length) {
    long before = position();
    pass(length);
    return position() - before;
  }

  /** Up to so many of the next bytes, one character each. The cursor stays. */
  public String peek(int length) throws IOException {
    long position = position();
    byte[] bytes = readNBytes(length);
    seek(position);
    return new String(bytes, ISO_8859_1);
  }

  /** An unsigned little-endian number of up to eight bytes. */
  public long little(int length) throws IOException {
    ByteBuffer bytes = take(length);
    long value = 0;
    for (int i = 0; i < length; i++) {
      value |= (bytes.get() & 0xffL) << (8 * i);
    }
    return value;
  }

  public void seek(long position) {
    if (position >= start && position <= start + limit) {
      next = (int) (position - start);
    } else {
      start = position;
      next = 0;
      limit = 0;
    }
  }

  /** The next bytes as little-endian fields. */
  public ByteBuffer take(int length) throws IOException {
    if (length > remaining()) {
      pass(length);
      throw new EOFException();
    }
    byte[] bytes = new byte[length];
    readNBytes(bytes, 0, length);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Moves to the next byte that is not zero, or to the end. */
  public void skipZeros() throws IOException {
    while (fill() && buffer[next] == 0) {
      next++;
    }
  }

  /** Hands the buffer to an inflater without a copy. */
  public void feed(Inflater inflater) throws IOException {
    if (!fill()) {
      throw new EOFException();
    }
    inflater.setInput(buffer, next, limit - next);
    next = limit;
  }

  @Override
  public int read() throws IOException {
    return fill() ? buffer[next++] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    } else if (!fill()) {
      return -1;
    }
    int count = Math.min(length, limit - next);
    System.arraycopy(buffer, next, into, offset, count);
    next += count;
    return count;
  }

  private boolean fill() throws IOException {
    if (next < limit) {
      return true;
    }
    long position = position();
    if (position >= content.size()) {
      return false;
    }
    int length = (int) Math.min(buffer.length, content.size() - position);
    content.read(position, buffer, 0, length);
    start = position;
    next = 0;
    limit = length;
    return true;
  }
}
