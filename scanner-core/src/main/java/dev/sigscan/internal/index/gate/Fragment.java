package dev.sigscan.internal.index.gate;

import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import java.util.List;

/** A piece of a pattern whose length varies so little that it is verified in place. */
public record Fragment(List<Element> elements, int minLength, int maxLength) {
  static Fragment of(List<Element> elements) {
    return new Fragment(
        List.copyOf(elements),
        Math.toIntExact(Element.minLengthOf(elements)),
        Math.toIntExact(Element.maxLengthOf(elements)));
  }

  /** About how many bytes a match must have right. */
  int demanded() {
    int count = 0;
    for (Element element : elements) {
      count += element instanceof Element.Gap ? 0 : (int) element.minLength();
      for (int i = 0;
          element instanceof MaskedBytes bytes && !bytes.isExact() && i < bytes.length();
          i++) {
        count -= bytes.isKnown(i) ? 0 : 1;
      }
    }
    return count;
  }

  /** Whether its atoms are met in the order of its matches, so the first found is the first. */
  public boolean isFoundInOrder() {
    return minLength == maxLength && elements.stream().noneMatch(Element.Choice.class::isInstance);
  }
}
