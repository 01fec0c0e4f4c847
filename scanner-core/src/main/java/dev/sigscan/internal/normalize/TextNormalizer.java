package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Normalises text: lower case, one space for each run of white space, and no control or non-ASCII
 * bytes. Dropping the zero bytes is all that UTF-16 needs.
 */
final class TextNormalizer implements Content.ChunkConsumer {
  private static final int VISIBLE = 1 << 8;
  private static final int BLANK = 1 << 9;

  /** For each byte, its replacement and its kind; zero if it is dropped. */
  private static final int[] TABLE = new int[256];

  static {
    for (int c = 0; c < 0x80; c++) {
      if (Ascii.isSpace(c)) {
        TABLE[c] = BLANK | ' ';
      } else if (c > ' ') {
        TABLE[c] = VISIBLE | Character.toLowerCase(c);
      }
    }
  }

  private final OutputStream out;
  private int afterBlank;

  TextNormalizer(OutputStream out) {
    this.out = out;
  }

  @Override
  public void accept(byte[] chunk, int length) throws IOException {
    out.write(chunk, 0, squeeze(chunk, length));
  }

  /** Works in place and without branches, because word lengths cannot be predicted. */
  private int squeeze(byte[] chunk, int length) {
    int kept = 0;
    int after = afterBlank;
    for (int i = 0; i < length; i++) {
      int entry = TABLE[chunk[i] & 0xff];
      int visible = (entry >> 8) & 1;
      int blank = entry >> 9;
      chunk[kept] = (byte) entry;
      kept += visible | (blank & ~after);
      after = blank | (after & ~visible);
    }
    afterBlank = after;
    return kept;
  }
}
