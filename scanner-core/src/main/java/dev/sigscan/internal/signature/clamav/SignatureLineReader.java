package dev.sigscan.internal.signature.clamav;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.parse.SyntaxException;
import dev.sigscan.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;

/**
 * Splits text at LF, CRLF or CR, without ever holding an endless line. Each character of a line is
 * a byte, and UTF-16 becomes UTF-8, so that a regular expression means the same in both.
 */
public final class SignatureLineReader {
  private static final int MAX_LINE = 4 * Pattern.MAX_LENGTH;

  /** Files joined with {@code cat} keep their byte-order marks. */
  private static final String MARK = LineText.encoded("\ufeff");

  private final InputStreamReader reader;
  private final boolean utf16;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private int number;
  private boolean afterCarriageReturn;

  public SignatureLineReader(InputStream in) throws IOException {
    reader = SavedText.open(in, ISO_8859_1);
    utf16 = !Charset.forName(reader.getEncoding()).equals(ISO_8859_1);
  }

  /** Moves to the next line; false at the end. */
  public boolean advance() throws IOException {
    line.setLength(0);
    if (afterCarriageReturn && fill() && buffer[position] == '\n') {
      position++;
    }
    boolean found = fill();
    while (fill()) {
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      if (line.length() <= MAX_LINE) {
        line.append(buffer, start, position - start);
      }
      if (position < limit) {
        afterCarriageReturn = buffer[position++] == '\r';
        break;
      }
    }
    number++;
    return found;
  }

  public int number() {
    return number;
  }

  public String text() throws SyntaxException {
    if (line.length() > MAX_LINE) {
      throw new SyntaxException(0, "the line is longer than the limit of " + MAX_LINE + " bytes");
    }
    return start();
  }

  /** The line, or as much of an overlong one as is held. */
  public String start() {
    String text = utf16 ? LineText.encoded(line.toString()) : line.toString();
    return text.startsWith(MARK) ? text.substring(MARK.length()) : text;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
    }
    return position < limit;
  }
}
