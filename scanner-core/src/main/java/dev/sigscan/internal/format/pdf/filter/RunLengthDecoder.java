package dev.sigscan.internal.format.pdf.filter;

import java.io.IOException;
import java.io.InputStream;

/** Undoes PDF's RunLengthDecode filter. */
final class RunLengthDecoder extends PdfFilterDecoder {
  private static final int END_OF_DATA = 128;

  RunLengthDecoder(InputStream in) {
    super(in);
  }

  @Override
  public boolean step() throws IOException {
    int length = next();
    if (length == END_OF_DATA) {
      return finish();
    }
    int c = length == END ? END : next();
    boolean repeats = length > END_OF_DATA;
    for (int left = repeats ? 257 - length : length + 1; c != END; c = repeats ? c : next()) {
      emit(c);
      if (--left == 0) {
        return true;
      }
    }
    return false;
  }
}
