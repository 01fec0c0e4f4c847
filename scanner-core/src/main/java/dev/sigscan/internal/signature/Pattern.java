package dev.sigscan.internal.signature;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sequence of elements at an offset. It takes up at least one byte, no two gaps are neighbours,
 * and it neither starts nor ends with a gap of variable length.
 *
 * <p>It occurs once at each position where a match starts.
 */
public record Pattern(List<Element> elements, Offset offset) {
  /** The most bytes that a pattern may spell out; real ones stay under 20,000. */
  public static final int MAX_LENGTH = 1 << 20;

  public Pattern {
    elements = List.copyOf(elements);
  }

  /** The bytes of a pattern that is nothing but exact bytes anywhere; otherwise null. */
  public @Nullable MaskedBytes literal() {
    return elements.size() == 1
            && elements.get(0) instanceof MaskedBytes bytes
            && bytes.isExact()
            && offset.equals(Offset.ANYWHERE)
        ? bytes
        : null;
  }

  /** Patterns are looked up for each content, and the generated methods are slow until compiled. */
  @Override
  public int hashCode() {
    return 31 * elements.hashCode() + (int) offset.delta();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pattern that
        && elements.equals(that.elements)
        && offset.equals(that.offset);
  }

  public Pattern ignoringCase() {
    return new Pattern(ignoringCase(elements), offset);
  }

  /** The same pattern, with no letter or digit next to it. */
  public Pattern asWholeWord(boolean wide) {
    List<Element> framed = new ArrayList<>(elements);
    framed.add(
        0,
        new Element.Boundary(
            wide ? BoundaryKind.AFTER_NON_WIDE_ALPHANUMERIC : BoundaryKind.AFTER_NON_ALPHANUMERIC,
            false));
    framed.add(
        new Element.Boundary(
            wide ? BoundaryKind.BEFORE_NON_WIDE_ALPHANUMERIC : BoundaryKind.BEFORE_NON_ALPHANUMERIC,
            false));
    return new Pattern(framed, offset);
  }

  private static List<Element> ignoringCase(List<Element> elements) {
    List<Element> changed = new ArrayList<>();
    for (Element element : elements) {
      if (element instanceof MaskedBytes bytes) {
        changed.add(bytes.ignoringCase());
      } else if (element instanceof Element.Choice choice) {
        changed.add(
            Element.Choice.of(
                choice.options().stream().map(Pattern::ignoringCase).toList(), choice.negated()));
      } else {
        changed.add(element);
      }
    }
    return changed;
  }
}
