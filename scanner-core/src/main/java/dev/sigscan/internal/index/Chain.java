package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.Pattern;
import java.util.ArrayList;
import java.util.List;

/** A pattern cut at its wide gaps: gap i lies between fragments i and i + 1. */
public record Chain(List<Fragment> fragments, List<Element.Gap> gaps) {
  /** Each byte of variation inside a fragment is one more start to try for each atom found. */
  private static final int MAX_VARIATION = 16;

  private static final int MAX_INNER_GAP = 128;

  public static Chain of(Pattern pattern) {
    List<Element> elements = pattern.elements();
    List<Fragment> fragments = new ArrayList<>(1);
    List<Element.Gap> gaps = new ArrayList<>(0);
    int from = 0;
    long variation = 0;
    for (int i = 1; i < elements.size() - 1; i++) {
      Element element = elements.get(i);
      variation += element.maxLength() - element.minLength();
      if (element instanceof Element.Gap gap
          && (variation > MAX_VARIATION || gap.maxLength() > MAX_INNER_GAP)) {
        fragments.add(Fragment.of(elements.subList(from, i)));
        gaps.add(gap);
        from = i + 1;
        variation = 0;
      }
    }
    fragments.add(Fragment.of(elements.subList(from, elements.size())));
    return new Chain(fragments, gaps);
  }
}
