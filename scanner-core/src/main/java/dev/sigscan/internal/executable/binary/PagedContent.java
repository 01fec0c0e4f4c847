package dev.sigscan.internal.executable.binary;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A cache of a few pages of a file, for the many small reads of its tables. For one thread. */
public final class PagedContent implements Content {
  private static final int PAGE_BYTES = 4096;
  private static final int SLOTS = 31;

  private final Content content;
  private final byte[][] pages = new byte[SLOTS][];
  private final long[] numbers = new long[SLOTS];

  public PagedContent(Content content) {
    this.content = content;
    Arrays.fill(numbers, -1);
  }

  @Override
  public long size() {
    return content.size();
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      byte[] page = page((position + done) / PAGE_BYTES);
      int start = (int) ((position + done) % PAGE_BYTES);
      int count = Math.min(length - done, PAGE_BYTES - start);
      System.arraycopy(page, start, into, offset + done, count);
      done += count;
    }
  }

  public boolean holds(long position, long length) {
    return position >= 0 && length >= 0 && position <= size() && length <= size() - position;
  }

  /** The text up to a zero byte or the limit, a character for each byte; null outside the file. */
  public @Nullable String text(long position, int limit) throws IOException {
    return holds(position, 1) ? Struct.readText(this, position, limit) : null;
  }

  private byte[] page(long number) throws IOException {
    int slot = (int) (number % SLOTS);
    if (numbers[slot] != number) {
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException("the scan was interrupted");
      }
      pages[slot] = content.bytes(number * PAGE_BYTES, PAGE_BYTES);
      numbers[slot] = number;
    }
    return pages[slot];
  }
}
