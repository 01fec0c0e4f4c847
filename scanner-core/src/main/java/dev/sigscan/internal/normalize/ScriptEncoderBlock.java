package dev.sigscan.internal.normalize;

import dev.sigscan.internal.store.ResourceTables;
import java.util.HexFormat;
import java.util.Properties;

/** Decodes one block of Microsoft's Script Encoder, from just after its marker. */
final class ScriptEncoderBlock {
  static final String MARKER = "#@~^";

  private static final int HEADER = 8;
  private static final int TRAILER = 12;
  private static final Properties TABLES =
      ResourceTables.load(ScriptEncoderBlock.class, "script-encoder.properties");
  private static final String ORDER = TABLES.getProperty("order");
  private static final byte[] ALPHABETS = HexFormat.of().parseHex(TABLES.getProperty("alphabets"));

  private int headerRead;
  private long header;
  private long remaining;
  private int trailerRead;
  private int position;
  private boolean escaped;

  /** How much of the marker has been seen after one more byte. */
  static int advanceMarker(int seen, int c) {
    return c == MARKER.charAt(seen) ? seen + 1 : c == MARKER.charAt(0) ? 1 : 0;
  }

  boolean isDone() {
    return trailerRead == TRAILER;
  }

  /** The decoded byte, or -1 if this byte gives none. */
  int accept(int c) {
    if (headerRead < HEADER) {
      readHeader(c);
      return -1;
    }
    if (remaining == 0) {
      trailerRead++;
      return -1;
    }
    if (c == '\n' || c == '\r') {
      return -1;
    }
    remaining--;
    return c < 0x80 ? decode(c) : c;
  }

  /** The header is the length, little-endian, in six base64 digits and their padding. */
  private void readHeader(int c) {
    if (headerRead++ < 6) {
      header = (header << 6) | Math.max(0, HtmlDataUri.sextet(c));
      remaining = Integer.toUnsignedLong(Integer.reverseBytes((int) (header >> 4)));
    }
  }

  private int decode(int c) {
    if (c == '@' && !escaped) {
      escaped = true;
      return -1;
    }
    int alphabet = ORDER.charAt(position) - '0';
    position = (position + 1) % ORDER.length();
    if (!escaped) {
      return ALPHABETS[alphabet * 0x80 + c];
    }
    escaped = false;
    int index = "&#!*$".indexOf(c);
    return index < 0 ? -1 : "\n\r<>@".charAt(index);
  }
}
