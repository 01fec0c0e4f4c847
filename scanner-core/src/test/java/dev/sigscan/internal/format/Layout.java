package dev.sigscan.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** Builds a header from a line such as {@code 600 0:'ER' 2:0200}: a size, then fields by offset. */
public final class Layout {
  private static final Pattern FIELD = Pattern.compile("(\\d+):(?:'([^']*)'|(\\p{XDigit}+))");

  private Layout() {}

  public static byte[] of(String line) {
    byte[] file = new byte[Integer.parseInt(line.substring(0, line.indexOf(' ')))];
    return patch(file, line);
  }

  /** Writes the fields over a file, and returns it. */
  public static byte[] patch(byte[] file, String fields) {
    for (Matcher field = FIELD.matcher(fields); field.find(); ) {
      byte[] bytes =
          field.group(2) != null
              ? field.group(2).getBytes(ISO_8859_1)
              : HexFormat.of().parseHex(field.group(3));
      System.arraycopy(bytes, 0, file, Integer.parseInt(field.group(1)), bytes.length);
    }
    return file;
  }

  public static byte[] join(byte[]... parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }

  public static int crc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
