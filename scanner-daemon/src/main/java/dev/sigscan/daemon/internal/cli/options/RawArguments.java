package dev.sigscan.daemon.internal.cli.options;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.files.GivenPath;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import picocli.CommandLine.TypeConversionException;

/**
 * Carries the bytes of arguments through picocli, which takes strings.
 *
 * <p>The JVM decodes arguments by the locale and loses what does not fit. They are therefore read
 * again from the kernel and decoded as UTF-8, where each byte that is not UTF-8 becomes the lone
 * surrogate U+DC00 plus that byte. No real text holds one, so the bytes can be restored.
 */
public final class RawArguments {
  private static final int ESCAPE = 0xdc00;

  private RawArguments() {}

  /** The arguments of this process, without loss. */
  public static String[] recover(String[] decoded) {
    if (Arrays.stream(decoded).allMatch(US_ASCII.newEncoder()::canEncode)) {
      return decoded;
    }
    String[] words;
    try {
      words = Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0", -1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The JVM's own options come first, and the final NUL leaves an empty word at the end.
    int end = words.length - 1;
    return Arrays.stream(words, end - decoded.length, end)
        .map(word -> decode(word.getBytes(ISO_8859_1)))
        .toArray(String[]::new);
  }

  /** The path that an argument spells. */
  public static GivenPath path(String argument) {
    if (argument.isEmpty()) {
      throw new TypeConversionException("a path cannot be empty");
    }
    return new GivenPath(encode(argument));
  }

  public static String decode(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer input = ByteBuffer.wrap(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    while (decoder.decode(input, text, true).isError()) {
      text.put((char) (ESCAPE + Byte.toUnsignedInt(input.get())));
    }
    return text.flip().toString();
  }

  public static byte[] encode(String argument) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int c : argument.codePoints().toArray()) {
      if (c >= ESCAPE && c <= ESCAPE + 0xff) {
        bytes.write(c - ESCAPE);
      } else {
        bytes.writeBytes(Character.toString(c).getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
