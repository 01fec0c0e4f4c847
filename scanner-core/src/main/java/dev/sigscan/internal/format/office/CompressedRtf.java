package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.io.ArrayReadStream;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A stream that decompresses the RTF body of an Outlook message, which is in the LZ77 variant of
 * MS-OXRTFCP.
 */
public final class CompressedRtf extends ArrayReadStream {
  private static final String COMPRESSED = "LZFu";
  private static final int HEADER = 16;
  private static final int WINDOW = 4096;
  private static final byte[] PRESET =
      ("{\\rtf1\\ansi\\mac\\deff0\\deftab720{\\fonttbl;}{\\f0\\fnil \\froman \\fswiss \\fmodern "
              + "\\fscript \\fdecor MS Sans SerifSymbolArialTimes New RomanCourier{\\colortbl\\red0"
              + "\\green0\\blue0\r\n\\par \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx")
          .getBytes(StandardCharsets.US_ASCII);

  private final ContentCursor in;
  private final byte[] window = Arrays.copyOf(PRESET, WINDOW);
  private long missing;
  private int writeAt = PRESET.length;
  private int copyAt;
  private int copyLeft;
  private int flags = 1;
  private boolean ended;
  private boolean cut;

  private CompressedRtf(Content data, long size) {
    in = new ContentCursor(data);
    missing = size;
  }

  public static InputStream open(Content value) throws IOException {
    HeaderProbe header = new HeaderProbe(value);
    Content data = value.from(Math.min(HEADER, value.size()));
    return header.has(8, COMPRESSED) ? new CompressedRtf(data, header.little(4, 4)) : data.stream();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = 0;
    for (int c; count < length && (c = next()) >= 0; count++) {
      window[writeAt] = (byte) c;
      writeAt = (writeAt + 1) % WINDOW;
      into[offset + count] = (byte) c;
    }
    missing -= count;
    // The end mark may be missing once the whole text is there.
    if (count == 0 && cut && missing > 0) {
      throw new DamageException("the compressed RTF is cut short");
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  private int next() throws IOException {
    if (copyLeft == 0 && !ended) {
      flags = flags == 1 ? take() | 0x100 : flags;
      boolean literal = (flags & 1) == 0;
      flags >>= 1;
      if (literal) {
        return take();
      }
      int reference = take() << 8 | take();
      copyAt = reference >> 4;
      copyLeft = (reference & 15) + 2;
      ended |= copyAt == writeAt;
    }
    if (ended) {
      return -1;
    }
    copyLeft--;
    return window[copyAt++ % WINDOW] & 0xff;
  }

  private int take() throws IOException {
    int c = in.read();
    cut |= c < 0;
    ended |= cut;
    return c;
  }
}
