package dev.sigscan.internal.format.pdf.syntax;

import java.util.List;
import java.util.Map;

/** A value of PDF's syntax, with as much of it as it takes to find and decode data. */
public sealed interface PdfValue {
  /** Null, a real number, and whatever else says nothing about data. */
  enum Other implements PdfValue {
    VALUE
  }

  record Int(long value) implements PdfValue {}

  record Name(String text) implements PdfValue {}

  /** The generation is left out, since every definition of a number is considered. */
  record Reference(long number) implements PdfValue {}

  /**
   * Where a string lies, without its brackets. It is decoded only when it is needed.
   *
   * @param verbatim whether it has neither hex digits nor escapes
   */
  record PdfString(long start, long end, boolean hex, boolean verbatim) implements PdfValue {}

  record PdfArray(List<PdfValue> items) implements PdfValue {}

  record PdfDictionary(Map<String, PdfValue> entries) implements PdfValue {
    public static final PdfDictionary EMPTY = new PdfDictionary(Map.of());

    public PdfValue get(String key) {
      return entries.getOrDefault(key, Other.VALUE);
    }

    public boolean has(String key) {
      return entries.containsKey(key);
    }
  }

  default long number(long otherwise) {
    return this instanceof Int number ? number.value() : otherwise;
  }

  default String name(String otherwise) {
    return this instanceof Name name ? name.text() : otherwise;
  }
}
