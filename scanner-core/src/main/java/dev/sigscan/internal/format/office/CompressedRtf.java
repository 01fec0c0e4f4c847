package dev.sigscan.internal.format.office;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The LZ77 variant of MS-OXRTFCP, in which Outlook stores RTF bodies. */
final class CompressedRtf extends InputStream {
  private static final long UNCOMPRESSED = 0x414c454d;
  private static final int WINDOW = 4096;
  private static final byte[] PRESET =
      ("{\\rtf1\\ansi\\mac\\deff0\\deftab720{\\fonttbl;}{\\f0\\fnil \\froman \\fswiss \\fmodern "
              + "\\fscript \\fdecor MS Sans SerifSymbolArialTimes New RomanCourier{\\colortbl\\red0"
              + "\\green0\\blue0\r\n\\par \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx")
          .getBytes(StandardCharsets.US_ASCII);

  private final DataInputStream in;
  private final byte[] window = Arrays.copyOf(PRESET, WINDOW);
  private int writeAt = PRESET.length;
  private int copyAt;
  private int copyLeft;
  private int flags = 1;
  private boolean ended;

  private CompressedRtf(InputStream in) {
    this.in = new DataInputStream(in);
  }

  static InputStream open(TnefFields value) throws IOException {
    value.take(8);
    long method = value.number();
    value.take(4);
    InputStream data = value.take(value.left()).stream();
    return method == UNCOMPRESSED ? data : new CompressedRtf(data);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    // One byte at a time, so that a cut loses none of the bytes before it.
    int c = length == 0 ? 0 : read();
    if (length > 0 && c >= 0) {
      into[offset] = (byte) c;
    }
    return c < 0 ? -1 : Math.min(length, 1);
  }

  @Override
  public int read() throws IOException {
    if (copyLeft == 0 && !ended) {
      flags = flags == 1 ? in.readUnsignedByte() | 0x100 : flags;
      boolean literal = (flags & 1) == 0;
      flags >>= 1;
      if (literal) {
        return keep(in.readByte());
      }
      int reference = in.readUnsignedShort();
      copyAt = reference >> 4;
      copyLeft = (reference & 15) + 2;
      ended = copyAt == writeAt;
    }
    if (ended) {
      return -1;
    }
    copyLeft--;
    return keep(window[copyAt++ % WINDOW]);
  }

  private int keep(byte value) {
    window[writeAt] = value;
    writeAt = (writeAt + 1) % WINDOW;
    return value & 0xff;
  }
}
