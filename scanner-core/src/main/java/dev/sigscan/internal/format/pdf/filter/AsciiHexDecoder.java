package dev.sigscan.internal.format.pdf.filter;

import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.pdf.syntax.PdfSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;

/**
 * Undoes PDF's ASCIIHexDecode filter. Poppler takes a stray byte for a zero and other readers skip
 * it, so such a byte counts as damage.
 */
final class AsciiHexDecoder extends PdfFilterDecoder {
  private boolean stray;

  AsciiHexDecoder(InputStream in) {
    super(in);
  }

  @Override
  public boolean step() throws IOException {
    int high = nextDigit();
    int low = high == END ? END : nextDigit();
    if (high != END) {
      emit(high << 4 | Math.max(0, low));
    }
    if (low == END && stray) {
      throw new DamageException("the hex data holds other characters");
    }
    return low != END;
  }

  private int nextDigit() throws IOException {
    int c;
    do {
      c = next();
    } while (c != 0 && PdfSource.isSpace(c));
    if (HexFormat.isHexDigit(c)) {
      return HexFormat.fromHexDigit(c);
    } else if (c == '>') {
      finish();
    } else if (c != END) {
      stray = true;
      return 0;
    }
    return END;
  }
}
