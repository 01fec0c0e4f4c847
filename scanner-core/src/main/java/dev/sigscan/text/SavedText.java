package dev.sigscan.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;

/** Opens text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class SavedText {
  private static final int HEAD = 4;

  private SavedText() {}

  /**
   * Reads a whole text.
   *
   * @throws IOException if it is longer than {@code maxChars}, or is neither UTF-8 nor UTF-16
   */
  public static String readAll(InputStream in, int maxChars) throws IOException {
    Reader reader = open(in, UTF_8);
    StringBuilder text = new StringBuilder();
    char[] chunk = new char[8192];
    try {
      for (int read; (read = reader.read(chunk)) >= 0; ) {
        text.append(chunk, 0, read);
        if (text.length() > maxChars) {
          throw new UnreadableTextException(
              "the file is longer than the limit of " + maxChars + " characters");
        }
      }
    } catch (CharacterCodingException e) {
      throw new UnreadableTextException("the file is neither UTF-8 nor UTF-16; save it as UTF-8");
    }
    return text.toString();
  }

  /** Decodes UTF-16 as such, and anything else as {@code eightBit}. The mark is left out. */
  public static InputStreamReader open(InputStream in, Charset eightBit) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(in, HEAD);
    byte[] head = stream.readNBytes(HEAD);
    String hex = HexFormat.of().formatHex(head);
    Charset charset = eightBit;
    int mark = 0;
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      throw new UnreadableTextException("the file is UTF-32; save it as UTF-8");
    } else if (hex.startsWith("efbbbf")) {
      mark = 3;
    } else if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      charset = hex.startsWith("fffe") ? UTF_16LE : UTF_16BE;
      mark = 2;
    } else if (head.length == HEAD && head[0] != 0 && head[1] == 0 && head[3] == 0) {
      charset = UTF_16LE;
    } else if (head.length == HEAD && head[0] == 0 && head[1] != 0 && head[2] == 0) {
      charset = UTF_16BE;
    }
    stream.unread(head, mark, head.length - mark);
    return new InputStreamReader(stream, charset.newDecoder());
  }
}
