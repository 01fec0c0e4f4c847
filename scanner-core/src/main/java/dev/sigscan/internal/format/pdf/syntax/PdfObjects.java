package dev.sigscan.internal.format.pdf.syntax;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.format.pdf.syntax.PdfIndex.ObjectHeader;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.Int;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.Other;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfArray;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfDictionary;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfString;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.Reference;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Resolves the indirect references of a PDF. An object number may be defined several times, and
 * which definition counts depends on the viewer and the revision, so all are returned.
 */
public final class PdfObjects {
  /** Of one stream. A longer array is no list of filters, and need not be kept. */
  public static final int MOST_FILTERS = 32;

  private static final int LONGEST_CHAIN = 8;
  private static final int MOST_PACKED = 1_000_000;

  private final PdfSource source;
  private final PdfParser parser;
  private final Map<Long, List<ObjectHeader>> unparsed = new HashMap<>();

  /** The definitions of each number, the latest last. */
  private final Map<Long, List<PdfValue>> values = new HashMap<>();

  private int packed;

  public PdfObjects(PdfSource source, List<ObjectHeader> headers) {
    this.source = source;
    parser = new PdfParser(source);
    for (ObjectHeader header : headers) {
      unparsed.computeIfAbsent(header.number(), number -> new ArrayList<>(1)).add(header);
    }
  }

  /** Keeps an object of an object stream, if it could say how data is stored. */
  public void addPacked(long number, PdfValue value) throws LimitException {
    if (isParameter(value)) {
      if (++packed > MOST_PACKED) {
        throw new LimitException(ProblemCode.MEMBER_LIMIT, "the PDF has too many objects");
      }
      values.computeIfAbsent(number, key -> new ArrayList<>(1)).add(value);
    }
  }

  private static boolean isParameter(PdfValue value) {
    if (value instanceof PdfArray array) {
      return array.items().size() <= MOST_FILTERS + 1
          && array.items().stream().noneMatch(item -> item instanceof Int);
    } else if (value instanceof PdfDictionary dictionary) {
      return dictionary.has("Predictor")
          || dictionary.has("EarlyChange")
          || dictionary.get("F") instanceof Reference;
    }
    return !(value instanceof PdfString);
  }

  /** All that a value can stand for, the latest first. There is at least one, and no reference. */
  public List<PdfValue> resolveAll(PdfValue value) throws IOException {
    if (!(value instanceof Reference reference)) {
      return List.of(value);
    }
    List<PdfValue> found = new ArrayList<>(1);
    collect(reference.number(), found, new HashSet<>(), 0);
    return found.isEmpty() ? List.of(Other.VALUE) : found;
  }

  public PdfValue resolve(PdfValue value) throws IOException {
    return resolveAll(value).get(0);
  }

  private void collect(long number, List<PdfValue> found, Set<Long> seen, int depth)
      throws IOException {
    if (depth > LONGEST_CHAIN) {
      throw new LimitException(ProblemCode.DEPTH_LIMIT, "PDF references are nested too deeply");
    }
    List<PdfValue> definitions = seen.add(number) ? definitions(number) : List.of();
    for (int i = definitions.size() - 1; i >= 0; i--) {
      if (definitions.get(i) instanceof Reference further) {
        collect(further.number(), found, seen, depth + 1);
      } else {
        found.add(definitions.get(i));
      }
    }
  }

  private List<PdfValue> definitions(long number) throws IOException {
    List<PdfValue> known = values.computeIfAbsent(number, key -> new ArrayList<>(1));
    for (ObjectHeader header :
        Objects.requireNonNullElse(unparsed.remove(number), List.<ObjectHeader>of())) {
      known.add(parser.valueAt(header.position()));
    }
    source.spend(known.size());
    return known;
  }
}
