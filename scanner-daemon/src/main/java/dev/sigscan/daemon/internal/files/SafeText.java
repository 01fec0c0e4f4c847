package dev.sigscan.daemon.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.RawPaths;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Path;
import java.util.HexFormat;

/** Escapes untrusted text, so that it cannot forge a line, move a cursor or reorder a display. */
public final class SafeText {
  private SafeText() {}

  /** The text on one line, with backslashes, control and invisible format characters escaped. */
  public static String of(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    text.codePoints().forEach(c -> append(safe, c));
    return safe.toString();
  }

  /** A path's bytes, escaped. */
  public static String of(Path path) {
    return of(RawPaths.bytes(path));
  }

  /** Bytes read as UTF-8 and escaped; one that is not UTF-8 appears in hex, as {@code \xff}. */
  public static String of(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer input = ByteBuffer.wrap(bytes);
    CharBuffer decoded = CharBuffer.allocate(bytes.length);
    StringBuilder safe = new StringBuilder();
    while (input.hasRemaining()) {
      boolean malformed = decoder.decode(input, decoded.clear(), true).isError();
      safe.append(of(decoded.flip().toString()));
      if (malformed) {
        safe.append("\\x").append(HexFormat.of().toHexDigits(input.get()));
      }
    }
    return safe.toString();
  }

  private static void append(StringBuilder safe, int c) {
    switch (c) {
      case '\\' -> safe.append("\\\\");
      case '\n' -> safe.append("\\n");
      case '\r' -> safe.append("\\r");
      case '\t' -> safe.append("\\t");
      default -> {
        if (isVisible(c)) {
          safe.appendCodePoint(c);
        } else {
          safe.append("\\u{").append(Integer.toHexString(c)).append('}');
        }
      }
    }
  }

  private static boolean isVisible(int c) {
    int type = Character.getType(c);
    return type != Character.CONTROL
        && type != Character.FORMAT
        && type != Character.SURROGATE
        && type != Character.LINE_SEPARATOR
        && type != Character.PARAGRAPH_SEPARATOR;
  }
}
