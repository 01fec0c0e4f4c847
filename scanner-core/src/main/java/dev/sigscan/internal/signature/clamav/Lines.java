package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.SyntaxException;
import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** Splits text at LF, CRLF or CR, without ever holding an endless line. */
final class Lines {
  private static final int MAX_LINE = 4 * Pattern.MAX_LENGTH;

  /** Files joined with {@code cat} keep their byte-order marks. */
  private static final List<String> MARKS = List.of("\u00ef\u00bb\u00bf", "\ufeff");

  private final Reader reader;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private int number;
  private boolean afterCarriageReturn;

  Lines(Reader reader) {
    this.reader = reader;
  }

  /** Moves to the next line; false at the end. */
  boolean advance() throws IOException {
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

  int number() {
    return number;
  }

  String text() throws SyntaxException {
    if (line.length() > MAX_LINE) {
      throw new SyntaxException(0, "the line is longer than the limit of " + MAX_LINE + " bytes");
    }
    String text = line.toString();
    for (String mark : MARKS) {
      text = text.startsWith(mark) ? text.substring(mark.length()) : text;
    }
    return text;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
    }
    return position < limit;
  }
}
