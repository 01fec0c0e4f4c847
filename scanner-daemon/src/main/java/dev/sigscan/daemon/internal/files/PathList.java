package dev.sigscan.daemon.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.text.SavedText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a list of paths: one a line or, if it holds a NUL, separated by those. The bytes of a name
 * are kept, so it need not be UTF-8. Strings here hold one byte a character.
 */
public final class PathList {
  private static final int MAX_MEBIBYTES = 256;
  private static final String UTF_8_MARK = "\u00ef\u00bb\u00bf";

  /**
   * A mark, or a first line that is all Latin-1 or begins like a path. Less will not do, since
   * one-letter names between NULs look like UTF-16 too.
   */
  private static final Pattern UTF_16_START =
      Pattern.compile("\ufeff|([\\x01-\\xff]{2,}|(\\./|/[\\x01-\\xff])[^\\x00]*)\n");

  private PathList() {}

  /** Reads a file, a pipe or, for "-", standard input. */
  public static List<GivenPath> read(GivenPath list, InputStream standardInput) throws IOException {
    try (InputStream in =
        list.isStandardInput()
            ? standardInput
            : Files.newInputStream(RawPaths.absolute(list.path()))) {
      byte[] bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
      if (bytes.length > MAX_MEBIBYTES << 20) {
        throw new IOException("it is larger than " + MAX_MEBIBYTES + " MiB");
      }
      return parse(bytes);
    } catch (IOException e) {
      throw FailureText.cannot("read the list", list.path(), e);
    }
  }

  public static List<GivenPath> parse(byte[] bytes) throws IOException {
    String text = new String(isUtf16(bytes) ? toUtf8(bytes) : bytes, ISO_8859_1);
    Stream<String> names = text.indexOf(0) >= 0 ? split(text, "\0+") : lines(text);
    return names
        .filter(name -> !name.isEmpty())
        .map(name -> given(name.equals("-") ? "./-" : name))
        .toList();
  }

  private static Stream<String> lines(String text) {
    String unmarked = text.startsWith(UTF_8_MARK) ? text.substring(UTF_8_MARK.length()) : text;
    return split(unmarked, text.contains("\n") ? "\n" : "\r").map(PathList::withoutReturn);
  }

  /** A file whose name does end in CR must not hide behind a harmless one whose name does not. */
  private static String withoutReturn(String line) {
    return line.endsWith("\r")
            && !Files.exists(RawPaths.absolute(given(line).path()), LinkOption.NOFOLLOW_LINKS)
        ? line.substring(0, line.length() - 1)
        : line;
  }

  private static boolean isUtf16(byte[] bytes) {
    byte[] head = Arrays.copyOf(bytes, Math.min(bytes.length, 4096));
    return Stream.of(UTF_16LE, UTF_16BE)
        .map(charset -> new String(head, charset))
        .anyMatch(text -> UTF_16_START.matcher(text).lookingAt());
  }

  private static byte[] toUtf8(byte[] bytes) throws IOException {
    return SavedText.readAll(new ByteArrayInputStream(bytes), bytes.length).getBytes(UTF_8);
  }

  private static Stream<String> split(String text, String separator) {
    return Pattern.compile(separator).splitAsStream(text);
  }

  private static GivenPath given(String name) {
    return new GivenPath(name.getBytes(ISO_8859_1));
  }
}
