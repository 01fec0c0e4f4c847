package dev.sigscan.internal.format.pdf.filter;

import dev.sigscan.internal.format.DamageException;
import java.io.IOException;
import java.io.InputStream;

/** Undoes PDF's LZWDecode filter. */
final class LzwDecoder extends PdfFilterDecoder {
  private static final int CLEAR = 256;
  private static final int END_OF_DATA = 257;
  private static final int FIRST_FREE = 258;
  private static final int NONE = -1;

  /** One more than twelve bits can name, since writers clear the table one code late. */
  private static final int ENTRIES = 4097;

  private final int earlyChange;
  private final short[] prefixes = new short[ENTRIES];
  private final byte[] suffixes = new byte[ENTRIES];
  private final byte[] phrase = new byte[ENTRIES];
  private int free = FIRST_FREE;
  private int previous = NONE;
  private byte previousFirst;
  private int bits;
  private int bitCount;

  LzwDecoder(InputStream in, boolean earlyChange) {
    super(in);
    this.earlyChange = earlyChange ? 1 : 0;
  }

  @Override
  public boolean step() throws IOException {
    int code = nextCode();
    if (code == END) {
      return false;
    } else if (code == END_OF_DATA) {
      return finish();
    } else if (code == CLEAR) {
      free = FIRST_FREE;
      previous = NONE;
      return true;
    } else if (code > free || (code == free && previous == NONE) || free == ENTRIES) {
      throw new DamageException("the LZW data is corrupt");
    }
    int start = phrase.length;
    int link = code;
    if (code == free) {
      phrase[--start] = previousFirst;
      link = previous;
    }
    for (; link >= FIRST_FREE; link = prefixes[link]) {
      phrase[--start] = suffixes[link];
    }
    phrase[--start] = (byte) link;
    emit(phrase, start, phrase.length - start);
    if (previous != NONE) {
      prefixes[free] = (short) previous;
      suffixes[free++] = phrase[start];
    }
    previous = code;
    previousFirst = phrase[start];
    return true;
  }

  private int nextCode() throws IOException {
    int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(free + earlyChange));
    for (; bitCount < width; bitCount += 8) {
      int c = next();
      if (c == END) {
        return END;
      }
      bits = bits << 8 | c;
    }
    bitCount -= width;
    return bits >> bitCount & ((1 << width) - 1);
  }
}
