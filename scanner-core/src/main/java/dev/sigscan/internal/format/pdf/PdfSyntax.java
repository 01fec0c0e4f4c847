package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.Objects;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSDocument;
import org.apache.pdfbox.cos.COSNull;
import org.apache.pdfbox.pdfparser.COSParser;

/** PDFBox's parser of single values, without its cross-reference table. */
final class PdfSyntax extends COSParser {
  PdfSyntax(Content content) throws IOException {
    super(new PdfSource(content));
    document = new COSDocument();
  }

  COSBase valueAt(long position) throws IOException {
    source.seek(position);
    return Objects.requireNonNullElse(parseDirObject(), COSNull.NULL);
  }

  long nextNumber() throws IOException {
    return readLong();
  }

  /** Where the data starts if the value just read heads a stream, or else -1. */
  long streamStart() throws IOException {
    if (!accept("stream")) {
      return -1;
    }
    skipWhiteSpaces();
    return source.getPosition();
  }

  boolean dictionaryStartsAt(long position) throws IOException {
    source.seek(position);
    return accept("<<");
  }

  boolean streamEndsAt(long position) throws IOException {
    source.seek(position);
    return accept("endstream");
  }

  private boolean accept(String word) throws IOException {
    skipSpaces();
    for (int i = 0; i < word.length(); i++) {
      if (source.read() != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
