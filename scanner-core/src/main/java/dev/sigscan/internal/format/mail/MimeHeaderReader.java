package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.format.text.TextLineReader;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the header fields of a mail or MIME part, up to a blank line or the first line that is no
 * field.
 */
final class MimeHeaderReader {
  private static final int LONGEST_VALUE = 1 << 15;

  private final TextLineReader lines;
  private final Predicate<String> isDelimiter;
  private final StringBuilder value = new StringBuilder();
  private String name = "";
  private boolean endedInBlankLine;

  /** A delimiter of a multipart can hold a colon, and so look like a field. */
  MimeHeaderReader(TextLineReader lines, Predicate<String> isDelimiter) {
    this.lines = lines;
    this.isDelimiter = isDelimiter;
  }

  /** Where the colon after a field's name is, or -1 if the line starts no field. */
  static int colonIn(String line) {
    int at = 0;
    while (at < line.length()
        && line.charAt(at) > ' '
        && line.charAt(at) <= '~'
        && line.charAt(at) != ':') {
      at++;
    }
    int length = at;
    while (at < line.length() && isSpace(line.charAt(at))) {
      at++;
    }
    return length > 0 && line.startsWith(":", at) ? at : -1;
  }

  /** Moves to the next field. After the last, the lines stand at the start of the body. */
  boolean next() throws IOException {
    long start = lines.position();
    String line = lines.nextLine();
    if (line != null && isMisplaced(line)) {
      name = "";
      return true;
    }
    int colon = line == null || isDelimiter.test(line) ? -1 : colonIn(line);
    if (line == null || colon < 0) {
      endedInBlankLine = line == null || line.isEmpty();
      if (line != null && !line.isBlank()) {
        lines.seek(start);
      }
      return false;
    }
    name = line.substring(0, colon).strip().toLowerCase(Locale.ROOT);
    value.setLength(0);
    value.append(line, colon + 1, line.length());
    for (String more; (more = continuation()) != null; ) {
      value.append(value.length() < LONGEST_VALUE ? more : "");
    }
    return true;
  }

  /** In lower case. */
  String name() {
    return name;
  }

  String value() {
    return value.toString();
  }

  /** If not, readers differ on where the body starts. */
  boolean endedInBlankLine() {
    return endedInBlankLine;
  }

  /** Some readers pass over an envelope line, or a field with no name, among the fields. */
  private boolean isMisplaced(String line) throws IOException {
    if (!line.startsWith(":") && (!line.startsWith("From ") || colonIn(line) > 0)) {
      return false;
    }
    long after = lines.position();
    String following = Objects.requireNonNullElse(lines.nextLine(), "");
    lines.seek(after);
    return colonIn(following) > 0;
  }

  /** A line of spaces continues a field only if more of the header follows it. */
  private @Nullable String continuation() throws IOException {
    if (!isSpace(lines.peek())) {
      return null;
    }
    long start = lines.position();
    String line = Objects.requireNonNull(lines.nextLine());
    if (line.isBlank()) {
      long after = lines.position();
      String following = Objects.requireNonNullElse(lines.nextLine(), "");
      boolean goesOn =
          following.isEmpty() || isSpace(following.charAt(0)) || colonIn(following) > 0;
      lines.seek(goesOn ? after : start);
      return goesOn ? line : null;
    }
    return line;
  }

  private static boolean isSpace(int c) {
    return c == ' ' || c == '\t';
  }
}
