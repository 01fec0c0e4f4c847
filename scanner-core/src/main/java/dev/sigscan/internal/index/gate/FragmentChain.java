package dev.sigscan.internal.index.gate;

import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.Pattern;
import java.util.ArrayList;
import java.util.List;

/**
 * A pattern cut at its wide gaps into pieces (fragments) that can each be verified in place. Gap i
 * lies between fragments i and i + 1.
 */
public record FragmentChain(List<Fragment> fragments, List<Element.Gap> gaps) {
  /** Each byte of variation inside a fragment is one more start to try for each atom found. */
  private static final int MAX_VARIATION = 16;

  private static final int MAX_INNER_GAP = 128;

  /** A fragment shorter than this says little, unless what follows it is verified too. */
  private static final int SELECTIVE_LENGTH = 16;

  /** A shorter one turns up so often that it is cheaper to let many rules share it. */
  private static final int SHORTEST_JOINED = 6;

  private static final int MAX_JOINED = 600;

  /** A short fragment joined to those that follow closely, and any other as it is. */
  Fragment joinedWithNext(int first) {
    Fragment own = fragments.get(first);
    if (first == gaps.size()
        || own.minLength() >= SELECTIVE_LENGTH
        || own.demanded() < SHORTEST_JOINED) {
      return own;
    }
    List<Element> elements = new ArrayList<>(own.elements());
    long length = own.maxLength();
    for (int i = first;
        i < gaps.size()
            && (length += gaps.get(i).maxLength() + fragments.get(i + 1).maxLength()) <= MAX_JOINED;
        i++) {
      elements.add(gaps.get(i));
      elements.addAll(fragments.get(i + 1).elements());
    }
    return Fragment.of(elements);
  }

  public static FragmentChain of(Pattern pattern) {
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
    return new FragmentChain(fragments, gaps);
  }
}
