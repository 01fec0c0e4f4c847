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
  // The state is a shift, which selects one of the low two bytes of an entry of the table. That
  // byte holds the next state, and whether the replacement is kept.
  private static final int AFTER_VISIBLE = 0;
  private static final int AFTER_BLANK = 8;
  private static final int KEPT = 5;
  private static final int REPLACEMENT = 16;
  private static final int[] TABLE = new int[256];

  static {
    for (int c = 0; c < TABLE.length; c++) {
      if (Ascii.isSpace(c)) {
        TABLE[c] = entry(' ', AFTER_BLANK | 1 << KEPT, AFTER_BLANK);
      } else if (c > ' ' && c < 0x80) {
        TABLE[c] = entry(Ascii.lower(c), AFTER_VISIBLE | 1 << KEPT, AFTER_VISIBLE | 1 << KEPT);
      } else {
        TABLE[c] = entry(0, AFTER_VISIBLE, AFTER_BLANK);
      }
    }
  }

  private final OutputStream out;
  private int state = AFTER_VISIBLE;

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
    int now = state;
    for (int i = 0; i < length; i++) {
      int entry = TABLE[chunk[i] & 0xff];
      chunk[kept] = (byte) (entry >> REPLACEMENT);
      now = entry >> now;
      kept += (now >> KEPT) & 1;
    }
    state = now;
    return kept;
  }

  private static int entry(int replacement, int afterVisible, int afterBlank) {
    return replacement << REPLACEMENT | afterVisible << AFTER_VISIBLE | afterBlank << AFTER_BLANK;
  }
}
