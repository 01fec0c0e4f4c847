package dev.sigscan.internal.format.pdf.filter;

import dev.sigscan.internal.format.pdf.syntax.PdfSource;
import java.io.IOException;
import java.io.InputStream;

/**
 * Undoes PDF's ASCII85Decode filter. As in poppler, a byte outside the alphabet counts as a digit.
 */
final class Ascii85Decoder extends PdfFilterDecoder {
  private static final int GROUP = 5;
  private boolean started;

  Ascii85Decoder(InputStream in) {
    super(in);
  }

  @Override
  public boolean step() throws IOException {
    int value = 0;
    int count = 0;
    int c = 0;
    while (count < GROUP && (c = next()) != END && c != '~') {
      if (c == 'z' && count == 0) {
        count = GROUP;
      } else if (!PdfSource.isSpace(c)) {
        value = value * 85 + c - '!';
        count++;
      }
    }
    boolean postScriptOpening = !started && c == '~' && count == 1 && value == '<' - '!';
    started = true;
    for (int i = count; i < GROUP; i++) {
      value = value * 85 + 'u' - '!';
    }
    for (int i = 1; i < count; i++) {
      emit(value >> (32 - 8 * i));
    }
    return postScriptOpening || (c == '~' ? finish() : c != END);
  }
}
