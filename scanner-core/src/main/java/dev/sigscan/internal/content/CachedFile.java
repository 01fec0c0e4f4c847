package dev.sigscan.internal.content;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;

/**
 * A file whose first mebibyte is read from the system only once, although a scan goes over it for
 * its type, its signatures, its views and what is embedded in it. Each thread remembers the start
 * of the file that it read last.
 */
final class CachedFile implements Content {
  private static final int LONGEST_START = 1 << 20;

  /** A system call costs as much as copying so many bytes. */
  private static final int SMALLEST_READ = 1 << 14;

  private static final ThreadLocal<FileStart> LAST = ThreadLocal.withInitial(FileStart::new);

  private static final class FileStart {
    Object identity = new Object();
    byte[] bytes = new byte[SMALLEST_READ];
    int length;
  }

  private final Content file;

  /** Stands for this file, so that a thread does not hold on to its channel. */
  private final Object identity = new Object();

  CachedFile(Content file) {
    this.file = file;
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(position, length, size());
    FileStart start = LAST.get();
    int known = start.identity == identity ? start.length : 0;
    long end = position + length;
    if (end > known) {
      if (end > LONGEST_START || position > known + 2L * SMALLEST_READ) {
        file.read(position, into, offset, length);
        return;
      }
      extend(start, known, Math.max(end, known + SMALLEST_READ));
    }
    System.arraycopy(start.bytes, (int) position, into, offset, length);
  }

  private void extend(FileStart start, int known, long wanted) throws IOException {
    int end = (int) Math.min(wanted, Math.min(size(), LONGEST_START));
    if (end > start.bytes.length) {
      start.bytes = Arrays.copyOf(start.bytes, 2 * Integer.highestOneBit(end - 1));
    }
    start.identity = identity;
    start.length = known;
    file.read(known, start.bytes, known, end - known);
    start.length = end;
  }
}
