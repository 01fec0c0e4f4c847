package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import java.io.IOException;
import org.apache.pdfbox.io.RandomAccessRead;
import org.apache.pdfbox.io.RandomAccessReadView;

/** A content for PDFBox to parse. Objects may overlap, so it bounds how often bytes are read. */
final class PdfSource implements RandomAccessRead {
  private static final int WINDOW = 4096;
  private static final int READS_PER_BYTE = 64;
  private final Content content;
  private byte[] window = new byte[0];
  private long windowStart;
  private long position;
  private long allowance;

  PdfSource(Content content) {
    this.content = content;
    allowance = READS_PER_BYTE * (content.size() + WINDOW);
  }

  @Override
  public int read() throws IOException {
    if (--allowance < 0) {
      throw new DamageException("the objects overlap too much");
    }
    if (position < windowStart || position >= windowStart + window.length) {
      if (isEOF()) {
        return -1;
      }
      windowStart = Math.max(0, position - WINDOW / 16);
      window = content.bytes(windowStart, WINDOW);
    }
    return window[(int) (position++ - windowStart)] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = 0;
    for (int next; count < length && (next = read()) >= 0; count++) {
      into[offset + count] = (byte) next;
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public long getPosition() {
    return position;
  }

  @Override
  public void seek(long next) throws IOException {
    if (next < 0) {
      throw new DamageException("a position before the start");
    }
    position = next;
  }

  @Override
  public long length() {
    return content.size();
  }

  @Override
  public boolean isClosed() {
    return false;
  }

  @Override
  public boolean isEOF() {
    return position >= content.size();
  }

  @Override
  public RandomAccessReadView createView(long start, long length) {
    return new RandomAccessReadView(this, start, length);
  }

  @Override
  public void close() {}
}
