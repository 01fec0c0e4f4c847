package dev.sigscan.internal.format.text;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads lines as Latin-1, and knows where they lie. Only the start of a long line is kept. */
public final class Lines {
  private static final int KEPT = 1024;

  private final Content content;
  private final StringBuilder line = new StringBuilder();
  private byte[] buffer = new byte[0];
  private int used;
  private long position;

  public Lines(Content content) {
    this.content = content;
  }

  /** Where the next line starts. */
  public long position() {
    return position;
  }

  public @Nullable String next() throws IOException {
    if (peek() < 0) {
      return null;
    }
    line.setLength(0);
    int c;
    while ((c = read()) >= 0 && c != '\n' && c != '\r') {
      if (line.length() < KEPT) {
        line.append((char) c);
      }
    }
    if (c == '\r' && peek() == '\n') {
      read();
    }
    return line.toString();
  }

  /** The next byte, or -1. */
  public int read() throws IOException {
    int c = peek();
    if (c >= 0) {
      used++;
      position++;
    }
    return c;
  }

  public int peek() throws IOException {
    if (used == buffer.length) {
      buffer = content.bytes(position, 1 << 14);
      used = 0;
    }
    return used < buffer.length ? buffer[used] & 0xff : -1;
  }
}
