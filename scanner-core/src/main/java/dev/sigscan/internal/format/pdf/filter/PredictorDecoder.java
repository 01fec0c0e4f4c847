package dev.sigscan.internal.format.pdf.filter;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Undoes the TIFF and PNG predictors that may follow Flate and LZW in a PDF stream. */
public final class PredictorDecoder extends PdfFilterDecoder {
  /** The parameters, which are sound if {@link #isUsed}. */
  public record Predictor(long kind, long colors, long bits, long columns) {
    static final Predictor NONE = new Predictor(1, 1, 8, 1);

    /** With impossible parameters poppler gives the data as it is. */
    boolean isUsed() {
      return (kind == TIFF || kind >= FIRST_PNG)
          && colors >= 1
          && colors <= 256
          && bits >= 1
          && bits <= 16
          && columns >= 1
          && columns < Integer.MAX_VALUE / colors / bits;
    }
  }

  private static final int TIFF = 2;
  private static final int FIRST_PNG = 10;
  private static final int PNG_UP = 2;
  private static final int LONGEST_ROW = 16 << 20;
  private static final int LONGEST_PADDED_ROW = 1 << 16;

  private final Predictor predictor;
  private final int rowLength;
  private final int pixelLength;

  // These grow with the data, since the columns are only a claim.
  private byte[] row = new byte[0];
  private byte[] above = new byte[0];

  public PredictorDecoder(InputStream in, Predictor predictor) {
    super(in);
    this.predictor = predictor;
    rowLength = (int) ((predictor.columns() * predictor.colors() * predictor.bits() + 7) / 8);
    pixelLength = (int) ((predictor.colors() * predictor.bits() + 7) / 8);
  }

  @Override
  public boolean step() throws IOException {
    int method = predictor.kind() == TIFF ? 0 : next();
    int length = 0;
    try {
      while (method != END && length < rowLength) {
        if (length == row.length) {
          grow(Math.min(rowLength, 2 * length + 256));
        }
        int count = next(row, length, row.length - length);
        if (count == END) {
          break;
        }
        length += count;
      }
      // Like qpdf, fill the last row with zeros.
      if (length > 0 && length < rowLength && rowLength <= LONGEST_PADDED_ROW) {
        grow(rowLength);
        Arrays.fill(row, length, rowLength, (byte) 0);
        length = rowLength;
      }
    } finally {
      emitRow(method, length);
    }
    return length == rowLength;
  }

  private void grow(int length) throws LimitException {
    if (length > LONGEST_ROW) {
      throw new LimitException(ProblemCode.MEMORY_LIMIT, "a predictor's rows are too long");
    }
    row = Arrays.copyOf(row, length);
    above = Arrays.copyOf(above, length);
  }

  private void emitRow(int method, int length) {
    if (predictor.kind() == TIFF) {
      undoTiff(length);
    } else {
      undoPng(method, length);
    }
    emit(row, 0, length);
    byte[] done = row;
    row = above;
    above = done;
  }

  private void undoPng(int method, int length) {
    if (method == PNG_UP) {
      // By far the most common, and quick in a loop of its own.
      for (int i = 0; i < length; i++) {
        row[i] = (byte) (row[i] + above[i]);
      }
      return;
    }
    for (int i = 0; method != 0 && i < length; i++) {
      int left = i < pixelLength ? 0 : row[i - pixelLength] & 0xff;
      int up = above[i] & 0xff;
      int predicted =
          switch (method) {
            case 1 -> left;

            case 3 -> (left + up) / 2;
            case 4 -> paeth(left, up, i < pixelLength ? 0 : above[i - pixelLength] & 0xff);
            default -> 0;
          };
      row[i] = (byte) (row[i] + predicted);
    }
  }

  private static int paeth(int left, int up, int corner) {
    int toLeft = Math.abs(up - corner);
    int toUp = Math.abs(left - corner);
    int toCorner = Math.abs(left + up - 2 * corner);
    return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
  }

  private void undoTiff(int length) {
    int colors = (int) predictor.colors();
    int bits = (int) predictor.bits();
    int samples = (int) Math.min(predictor.columns() * colors, 8L * length / bits);
    for (int i = colors; i < samples; i++) {
      if (bits == 8) {
        row[i] = (byte) (row[i] + row[i - colors]);
      } else {
        addSample(i * bits, (i - colors) * bits, bits);
      }
    }
  }

  /** Adds one field of the row to another, given the positions of their first bits. */
  private void addSample(int to, int from, int bits) {
    int carry = 0;
    for (int i = bits - 1; i >= 0; i--) {
      int sum = bit(to + i) + bit(from + i) + carry;
      int mask = 0x80 >> ((to + i) & 7);
      int at = (to + i) >> 3;
      row[at] = (byte) ((sum & 1) == 0 ? row[at] & ~mask : row[at] | mask);
      carry = sum >> 1;
    }
  }

  private int bit(int position) {
    return row[position >> 3] >> (7 - (position & 7)) & 1;
  }
}
