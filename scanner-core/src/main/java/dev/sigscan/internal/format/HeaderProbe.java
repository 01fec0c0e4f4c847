package dev.sigscan.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.ScratchArrays;
import java.io.IOException;
import java.util.zip.CRC32;

/**
 * Reads the fields of a file's header, for the tests that recognise formats. The first bytes are
 * read once for all formats. Numbers outside the content read as zero, so a test needs no checks of
 * length.
 */
public final class HeaderProbe implements Content {
  private static final int HEAD = 2048;

  private final Content content;
  private final String head;

  public HeaderProbe(Content content) throws IOException {
    this.content = content;
    int length = (int) Math.min(HEAD, content.size());
    byte[] bytes = ScratchArrays.take(length);
    if (length > 0) {
      content.read(0, bytes, 0, length);
    }
    head = new String(bytes, 0, length, ISO_8859_1);
    ScratchArrays.release(bytes);
  }

  /** Probes what follows a position. */
  public static HeaderProbe at(Content whole, long start) throws IOException {
    return new HeaderProbe(whole.from(start));
  }

  public Content content() {
    return content;
  }

  @Override
  public long size() {
    return content.size();
  }

  /** Serves reads from the head where it can, so that most headers are not read again. */
  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    if (!isInHead(position, length)) {
      content.read(position, into, offset, length);
      return;
    }
    for (int i = 0; i < length; i++) {
      into[offset + i] = (byte) head.charAt((int) position + i);
    }
  }

  /** The first 2 KiB, one character a byte. */
  public String head() {
    return head;
  }

  /** Up to {@code length} bytes, one character each. */
  public String text(long at, int length) throws IOException {
    return isInHead(at, length)
        ? head.substring((int) at, (int) at + length)
        : content.latin1(at, length);
  }

  public boolean has(long at, String text) throws IOException {
    if (isInHead(at, text.length())) {
      return head.startsWith(text, (int) at);
    }
    return at <= size() - text.length() && text(at, text.length()).equals(text);
  }

  public int byteAt(long at) throws IOException {
    return at >= 0 && at < head.length() ? head.charAt((int) at) : (int) little(at, 1);
  }

  /** An unsigned little-endian number of up to eight bytes. */
  public long little(long at, int length) throws IOException {
    boolean inHead = isInHead(at, length);
    String bytes = inHead ? head : content.latin1(at, length);
    int from = inHead ? (int) at : 0;
    long value = 0;
    for (int i = 0; i < Math.min(length, bytes.length()); i++) {
      value |= (long) bytes.charAt(from + i) << (8 * i);
    }
    return value;
  }

  /** An unsigned big-endian number of up to eight bytes. */
  public long big(long at, int length) throws IOException {
    return Long.reverseBytes(little(at, length)) >>> (8 * (Long.BYTES - length));
  }

  public long crc32(long at, int length) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(content.bytes(at, length));
    return crc.getValue();
  }

  private boolean isInHead(long at, int length) {
    return at >= 0 && at <= head.length() - length;
  }
}
