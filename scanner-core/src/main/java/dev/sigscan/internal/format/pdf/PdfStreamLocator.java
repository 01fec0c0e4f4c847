package dev.sigscan.internal.format.pdf;

import static dev.sigscan.internal.format.pdf.syntax.PdfSource.END;
import static dev.sigscan.internal.format.pdf.syntax.PdfSource.isSpace;
import static dev.sigscan.internal.format.text.TextLineReader.isLineEnd;

import dev.sigscan.internal.format.pdf.syntax.PdfIndex;
import dev.sigscan.internal.format.pdf.syntax.PdfObjects;
import dev.sigscan.internal.format.pdf.syntax.PdfParser;
import dev.sigscan.internal.format.pdf.syntax.PdfSource;
import dev.sigscan.internal.format.pdf.syntax.PdfValue;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/**
 * Finds where PDF viewers take the data of a stream to start and to end, also if its stated length
 * is wrong.
 */
final class PdfStreamLocator {
  /** How the end was found. */
  enum EndFoundBy {
    /** The stated length leads to "endstream". */
    STATED,
    /** The length is wrong, so the next "endstream" counts. */
    SEARCHED,
    /** There is no "endstream". */
    MISSING
  }

  /** The data of a stream. Some readers go on beyond its end, at most to {@code furthest}. */
  record StreamExtent(long start, long end, EndFoundBy ending, long furthest) {}

  /** What poppler adds to a wrong length. */
  private static final int SLACK = 5000;

  private final long size;
  private final PdfSource source;
  private final PdfParser parser;
  private final PdfIndex index;
  private final PdfObjects objects;

  PdfStreamLocator(long size, PdfSource source, PdfIndex index, PdfObjects objects) {
    this.size = size;
    this.source = source;
    this.parser = new PdfParser(source);
    this.index = index;
    this.objects = objects;
  }

  /** One extent, or two if something stands on the line of "stream": only poppler skips that. */
  List<StreamExtent> of(PdfStream stream) throws IOException {
    long at = stream.keyword() + "stream".length();
    int c;
    while ((c = source.at(at)) != 0 && isSpace(c) && !isLineEnd(c)) {
      at++;
    }
    if (isLineEnd(c)) {
      return List.of(from(nextLine(at), stream));
    }
    StreamExtent sameLine = from(at, stream);
    while (at < sameLine.end() && (c = source.at(at)) != END && !isLineEnd(c)) {
      at++;
    }
    if (!isLineEnd(c)) {
      return List.of(sameLine);
    }
    StreamExtent nextLine = from(nextLine(at), stream);
    return sameLine.ending() == EndFoundBy.STATED
        ? List.of(sameLine, nextLine)
        : List.of(nextLine, sameLine);
  }

  private long nextLine(long lineEnd) throws IOException {
    return lineEnd + (source.has(lineEnd, "\r\n") ? 2 : 1);
  }

  private StreamExtent from(long start, PdfStream stream) throws IOException {
    long furthest = Objects.requireNonNullElse(index.streamEndLines.ceiling(start), start);
    long stated = -1;
    long confirmed = -1;
    for (PdfValue resolved : objects.resolveAll(stream.dictionary().get("Length"))) {
      long length = resolved.number(-1);
      stated = Math.max(stated, length);
      if (length > confirmed && length <= size - start && endsAt(start + length)) {
        confirmed = length;
      }
    }
    if (confirmed >= 0) {
      return new StreamExtent(start, start + confirmed, EndFoundBy.STATED, furthest);
    }
    Long keyword = index.streamEnds.ceiling(start);
    if (keyword == null) {
      return new StreamExtent(start, size, EndFoundBy.MISSING, size);
    }
    long end = keyword;
    end -= end > start && source.at(end - 1) == '\n' ? 1 : 0;
    end -= end > start && source.at(end - 1) == '\r' ? 1 : 0;
    return new StreamExtent(
        start,
        end,
        EndFoundBy.SEARCHED,
        Math.min(size, Math.max(furthest, start + stated + SLACK)));
  }

  private boolean endsAt(long position) throws IOException {
    long token = parser.tokenAt(position);
    return source.has(token, "endstream") || source.has(token, "endobj");
  }
}
