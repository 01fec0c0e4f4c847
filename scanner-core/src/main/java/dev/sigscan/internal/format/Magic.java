package dev.sigscan.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.filetype.FileType;
import java.io.IOException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that a format has at a fixed place.
 *
 * @param offset from the start of the file
 * @param text the bytes, one character each
 * @param type ClamAV's name for content with this magic, if it is not the format's own
 */
public record Magic(long offset, String text, @Nullable FileType type) {
  public static Magic text(String text) {
    return new Magic(0, text, null);
  }

  public static Magic hex(String digits) {
    return text(new String(HexFormat.of().parseHex(digits), ISO_8859_1));
  }

  public Magic at(long newOffset) {
    return new Magic(newOffset, text, type);
  }

  public Magic typed(FileType exact) {
    return new Magic(offset, text, exact);
  }

  public boolean isIn(HeaderProbe probe) throws IOException {
    return probe.has(offset, text);
  }

  public byte[] bytes() {
    return text.getBytes(ISO_8859_1);
  }
}
