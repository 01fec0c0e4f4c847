package dev.sigscan.internal.signature;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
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
  public @Nullable Bytes literal() {
    return elements.size() == 1
            && elements.get(0) instanceof Bytes bytes
            && bytes.isExact()
            && offset.equals(Offset.ANYWHERE)
        ? bytes
        : null;
  }

  public Pattern ignoringCase() {
    return new Pattern(change(elements, Bytes::ignoringCase), offset);
  }

  public Pattern widened() {
    return new Pattern(change(elements, Bytes::widened), offset);
  }

  private static List<Element> change(List<Element> elements, UnaryOperator<Bytes> change) {
    List<Element> changed = new ArrayList<>();
    for (Element element : elements) {
      if (element instanceof Bytes bytes) {
        changed.add(change.apply(bytes));
      } else if (element instanceof Element.Choice choice) {
        List<List<Element>> options =
            choice.options().stream().map(option -> change(option, change)).toList();
        changed.add(Element.Choice.of(options, choice.negated()));
      } else {
        changed.add(element);
      }
    }
    return changed;
  }
}
