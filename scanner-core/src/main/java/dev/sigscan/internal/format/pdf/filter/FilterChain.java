package dev.sigscan.internal.format.pdf.filter;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.format.pdf.filter.PredictorDecoder.Predictor;
import dev.sigscan.internal.format.pdf.syntax.PdfObjects;
import dev.sigscan.internal.format.pdf.syntax.PdfValue;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.Name;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.Other;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfArray;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfDictionary;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The filters of a PDF stream with their parameters, in the order in which they are undone. */
public record FilterChain(List<PdfFilter> filters) {
  /** One filter, with the parameters that matter. */
  record PdfFilter(String name, Predictor predictor, boolean earlyChange) {
    static PdfFilter named(String name) {
      return new PdfFilter(name, Predictor.NONE, true);
    }
  }

  private static final int MOST_VARIANTS = 16;
  private static final Set<String> PREDICTED = Set.of("FlateDecode", "Fl", "LZWDecode", "LZW");
  private static final Set<String> IMAGES =
      Set.of("DCTDecode", "DCT", "JPXDecode", "JBIG2Decode", "CCITTFaxDecode", "CCF");

  /** Every chain that some reader takes a stream's dictionary to mean, the likeliest first. */
  public static List<FilterChain> of(PdfDictionary stream, PdfObjects objects) throws IOException {
    Set<FilterChain> chains = new LinkedHashSet<>();
    for (PdfValue names : spellings(stream, "Filter", "F", objects)) {
      for (PdfValue parameters : spellings(stream, "DecodeParms", "DP", objects)) {
        chains.addAll(variants(names, parameters, objects));
        // Poppler drops parameters that are not shaped like the filters, or that it cannot find.
        if (names instanceof PdfArray != parameters instanceof PdfArray
            || !stream.entries().containsValue(parameters)) {
          chains.addAll(variants(names, Other.VALUE, objects));
        }
        limit(chains.size());
      }
    }
    return List.copyOf(chains);
  }

  /** The short keys are meant for inline images, but readers take them here too. */
  private static List<PdfValue> spellings(
      PdfDictionary stream, String key, String shortKey, PdfObjects objects) throws IOException {
    List<PdfValue> all = new ArrayList<>(objects.resolveAll(stream.get(key)));
    all.addAll(objects.resolveAll(stream.get(shortKey)));
    all.removeIf(
        value ->
            !(value instanceof Name
                || value instanceof PdfArray
                || value instanceof PdfDictionary));
    limit(all.size());
    return all.isEmpty() ? List.of(Other.VALUE) : all;
  }

  private static List<FilterChain> variants(PdfValue names, PdfValue parameters, PdfObjects objects)
      throws IOException {
    List<PdfValue> items = names instanceof PdfArray array ? array.items() : List.of(names);
    if (items.size() > PdfObjects.MOST_FILTERS) {
      throw new LimitException(
          ProblemCode.UNSUPPORTED, "more than " + PdfObjects.MOST_FILTERS + " filters");
    }
    List<List<PdfFilter>> choices = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      PdfValue own = parameters;
      if (parameters instanceof PdfArray array) {
        own = i < array.items().size() ? array.items().get(i) : Other.VALUE;
      }
      List<PdfFilter> filters = filters(items.get(i), own, objects);
      if (!filters.isEmpty()) {
        choices.add(filters);
      }
    }
    return product(choices).stream().map(FilterChain::new).toList();
  }

  private static List<PdfFilter> filters(PdfValue name, PdfValue parameters, PdfObjects objects)
      throws IOException {
    Set<PdfFilter> filters = new LinkedHashSet<>();
    for (PdfValue resolved : objects.resolveAll(name)) {
      String text = resolved.name("Crypt");
      if (PREDICTED.contains(text)) {
        for (PdfValue own : objects.resolveAll(parameters)) {
          addPredicted(
              text, own instanceof PdfDictionary set ? set : PdfDictionary.EMPTY, objects, filters);
        }
      } else if (!text.equals("Crypt")) {
        filters.add(PdfFilter.named(text));
      }
    }
    return List.copyOf(filters);
  }

  private static void addPredicted(
      String name, PdfDictionary parameters, PdfObjects objects, Set<PdfFilter> filters)
      throws IOException {
    if (parameters.entries().isEmpty()) {
      filters.add(PdfFilter.named(name));
      return;
    }
    List<List<PdfValue>> choices = new ArrayList<>();
    for (String key :
        List.of("Predictor", "Colors", "BitsPerComponent", "Columns", "EarlyChange")) {
      choices.add(objects.resolveAll(parameters.get(key)));
    }
    for (List<PdfValue> values : product(choices)) {
      Predictor predictor =
          new Predictor(
              values.get(0).number(1),
              values.get(1).number(1),
              values.get(2).number(8),
              values.get(3).number(1));
      filters.add(
          new PdfFilter(
              name, predictor.isUsed() ? predictor : Predictor.NONE, values.get(4).number(1) != 0));
    }
  }

  private static <T> List<List<T>> product(List<List<T>> choices) throws LimitException {
    List<List<T>> all = List.of(List.of());
    for (List<T> choice : choices) {
      limit(all.size() * choice.size());
      List<List<T>> longer = new ArrayList<>();
      for (List<T> start : all) {
        for (T item : choice) {
          List<T> combination = new ArrayList<>(start);
          combination.add(item);
          longer.add(combination);
        }
      }
      all = longer;
    }
    return all;
  }

  private static void limit(int variants) throws LimitException {
    if (variants > MOST_VARIANTS) {
      throw new LimitException(ProblemCode.UNSUPPORTED, "the filters are defined in too many ways");
    }
  }

  /** Whether the stored bytes are all that there is to scan. */
  public boolean isRaw() {
    return filters.isEmpty() || IMAGES.contains(filters.get(0).name());
  }

  /** The name of the filter at which decoding stops, unless it only gives a picture's pixels. */
  public Optional<String> undecoded(boolean picture) {
    for (int i = 0; i < filters.size(); i++) {
      String name = filters.get(i).name();
      if (decoder(filters.get(i)) == null) {
        boolean pixels = picture && IMAGES.contains(name) && i == filters.size() - 1;
        return pixels ? Optional.empty() : Optional.of(name);
      }
    }
    return Optional.empty();
  }

  /** What to wrap around the stored data, from the inside out. */
  public List<Function<InputStream, PdfFilterDecoder>> decoders() {
    List<Function<InputStream, PdfFilterDecoder>> decoders = new ArrayList<>(2);
    for (PdfFilter filter : filters) {
      Function<InputStream, PdfFilterDecoder> decoder = decoder(filter);
      if (decoder == null) {
        break;
      }
      decoders.add(decoder);
      if (filter.predictor().isUsed()) {
        decoders.add(in -> new PredictorDecoder(in, filter.predictor()));
      }
    }
    return decoders;
  }

  private static @Nullable Function<InputStream, PdfFilterDecoder> decoder(PdfFilter filter) {
    return switch (filter.name()) {
      case "FlateDecode", "Fl" -> FlateDecoder::new;
      case "LZWDecode", "LZW" -> in -> new LzwDecoder(in, filter.earlyChange());
      case "ASCII85Decode", "A85" -> Ascii85Decoder::new;
      case "ASCIIHexDecode", "AHx" -> AsciiHexDecoder::new;
      case "RunLengthDecode", "RL" -> RunLengthDecoder::new;
      default -> null;
    };
  }
}
