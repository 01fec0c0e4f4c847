package dev.sigscan.internal.load.source;

import dev.sigscan.LoadOptions;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.parse.SignatureFormat;
import dev.sigscan.internal.signature.parse.SignatureSink;
import java.util.function.Predicate;

/**
 * Leaves out the signatures for potentially unwanted applications whose category is not wanted. A
 * name has the form {@code PUA.Win.Packer.Name}, with its categories in the middle.
 */
public record CategoryFilter(SignatureSink next, LoadOptions options) implements SignatureSink {
  static SignatureFormat around(SignatureFormat format, LoadOptions options) {
    return describe(options).isEmpty()
        ? format
        : (in, sink) -> format.read(in, new CategoryFilter(sink, options));
  }

  /** Stands for the choice in a digest; empty if every category is loaded. */
  public static String describe(LoadOptions options) {
    return options.onlyCategories().isEmpty() && options.excludedCategories().isEmpty()
        ? ""
        : options.onlyCategories() + "-" + options.excludedCategories();
  }

  @Override
  public void add(Signature signature) {
    String name = signature.hitName();
    if (name == null || isWanted(name)) {
      next.add(signature);
    } else {
      next.unsupported(UnsupportedFormats.SWITCHED_OFF_KIND);
    }
  }

  private boolean isWanted(String name) {
    Predicate<String> isIn = category -> name.contains("." + category + ".");
    return options.excludedCategories().stream().noneMatch(isIn)
        && (options.onlyCategories().isEmpty() || options.onlyCategories().stream().anyMatch(isIn));
  }

  @Override
  public void at(int line, String text) {
    next.at(line, text);
  }

  @Override
  public void unsupported(String kind) {
    next.unsupported(kind);
  }

  @Override
  public void skipped(int line, int column, String reason) {
    next.skipped(line, column, reason);
  }
}
