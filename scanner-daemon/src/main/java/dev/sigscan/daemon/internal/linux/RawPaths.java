package dev.sigscan.daemon.internal.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/**
 * Converts between paths and the bytes that the kernel sees, whatever the locale.
 *
 * <p>A {@link Path} holds raw bytes, but its string form loses those that the locale cannot decode:
 * under {@code LANG=C}, all but ASCII. File URIs are the one public route that keeps them.
 */
public final class RawPaths {
  private static final Path ROOT = Path.of("/");

  private RawPaths() {}

  /**
   * The path with these bytes, less repeated and trailing slashes. A relative one stays relative.
   *
   * @throws InvalidPathException if a byte is NUL
   */
  public static Path of(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    if (isAscii(text) || text.indexOf(0) >= 0) {
      return Path.of(text);
    }
    StringBuilder uri = new StringBuilder("file://");
    HexFormat escapes = HexFormat.of().withPrefix("%");
    for (String name : text.split("/", -1)) {
      if (!name.isEmpty()) {
        uri.append('/').append(escapes.formatHex(name.getBytes(ISO_8859_1)));
      }
    }
    Path rooted = Path.of(URI.create(uri.toString()));
    return bytes[0] == '/' ? rooted : rooted.subpath(0, rooted.getNameCount());
  }

  /** The path whose bytes are this text in UTF-8; unlike {@code Path.of}, in every locale. */
  public static Path of(String text) {
    return of(text.getBytes(UTF_8));
  }

  /** The bytes of a path. A relative one stays relative. */
  public static byte[] bytes(Path path) {
    String text = path.toString();
    if (isAscii(text)) {
      return text.getBytes(US_ASCII);
    }
    String escaped = ROOT.resolve(path).toUri().getRawPath();
    int end = escaped.length() - (escaped.endsWith("/") ? 1 : 0);
    return unescape(escaped.substring(path.isAbsolute() ? 0 : 1, end));
  }

  /** A path read as UTF-8, with U+FFFD for bytes that are not. */
  public static String text(Path path) {
    return new String(bytes(path), UTF_8);
  }

  /** The bytes of a path and a NUL, for a system call. */
  public static byte[] terminated(Path path) {
    byte[] bytes = bytes(path);
    return Arrays.copyOf(bytes, bytes.length + 1);
  }

  /**
   * Resolves a path against the working folder. Java's own idea of that folder has been through a
   * string, so it is wrong when the locale cannot spell the name.
   */
  public static Path absolute(Path path) {
    if (path.isAbsolute()) {
      return path;
    }
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/cwd")).resolve(path);
    } catch (IOException noProcFileSystem) {
      return path.toAbsolutePath();
    }
  }

  /** The paths for use with {@link Files}: as given, unless Java would resolve them wrongly. */
  public static List<Path> reachable(List<Path> paths) {
    return paths.stream()
        .map(path -> absolute(path).equals(path.toAbsolutePath()) ? path : absolute(path))
        .toList();
  }

  private static byte[] unescape(String escaped) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int at = 0;
    while (at < escaped.length()) {
      boolean escape = escaped.charAt(at) == '%';
      bytes.write(escape ? HexFormat.fromHexDigits(escaped, at + 1, at + 3) : escaped.charAt(at));
      at += escape ? 3 : 1;
    }
    return bytes.toByteArray();
  }

  private static boolean isAscii(String text) {
    return text.chars().allMatch(c -> c < 0x80);
  }
}
