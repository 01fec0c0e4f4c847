package dev.sigscan.internal.format.pdf.syntax;

import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfString;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;

/** An input stream of the bytes that a literal or hex string of a PDF stands for. */
public final class PdfStringDecoder extends InputStream {
  private static final int END = -1;
  private static final int NOTHING = -2;

  private final PdfSource source;
  private final PdfString text;
  private long position;

  public PdfStringDecoder(PdfSource source, PdfString text) {
    this.source = source;
    this.text = text;
    position = text.start();
  }

  @Override
  public int read() throws IOException {
    if (text.hex()) {
      int high = hexDigit();
      return high == END ? END : high << 4 | Math.max(0, hexDigit());
    }
    int c;
    do {
      c = next();
      c = c == '\\' ? escaped() : c;
    } while (c == NOTHING);
    return c;
  }

  /** The inherited method would swallow a failure. */
  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = 0;
    for (int c; count < length && (c = read()) != END; count++) {
      into[offset + count] = (byte) c;
    }
    return count == 0 && length > 0 ? END : count;
  }

  private int escaped() throws IOException {
    int c = next();
    if (isOctal(c)) {
      int value = c - '0';
      for (int i = 0; i < 2 && isOctal(peek()); i++) {
        value = value << 3 | (next() - '0');
      }
      return value & 0xff;
    } else if (c == '\r' && peek() == '\n') {
      position++;
    }
    return switch (c) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'b' -> '\b';
      case 'f' -> '\f';
      case '\r', '\n' -> NOTHING;
      default -> c;
    };
  }

  private int hexDigit() throws IOException {
    for (int c; (c = next()) != END; ) {
      if (HexFormat.isHexDigit(c)) {
        return HexFormat.fromHexDigit(c);
      }
    }
    return END;
  }

  private static boolean isOctal(int c) {
    return c >= '0' && c <= '7';
  }

  private int peek() throws IOException {
    return position < text.end() ? source.at(position) : END;
  }

  private int next() throws IOException {
    return position < text.end() ? source.at(position++) : END;
  }
}
