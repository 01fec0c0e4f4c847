package dev.sigscan.internal.signature.parse;

import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects elements, joining neighbouring bytes into runs and neighbouring gaps into one. */
public final class SequenceBuilder {
  /** A fixed gap shorter than this is cheaper as wildcard bytes inside a run. */
  private static final int SHORT_GAP = 128;

  private final List<Element> elements = new ArrayList<>();
  private byte[] values = new byte[64];
  private byte[] masks = new byte[64];
  private int length;
  private long spelled;

  public void addByte(int value, int mask) {
    if (length == values.length) {
      values = Arrays.copyOf(values, 2 * length);
      masks = Arrays.copyOf(masks, 2 * length);
    }
    values[length] = (byte) value;
    masks[length++] = (byte) mask;
    spelled++;
  }

  public void addGap(long min, long max) {
    if (length == 0 && last() instanceof Element.Gap before) {
      elements.set(
          elements.size() - 1,
          new Element.Gap(
              Math.min(Element.UNBOUNDED, before.minLength() + min),
              Math.min(Element.UNBOUNDED, before.maxLength() + max)));
    } else if (min == max && min < SHORT_GAP) {
      for (int i = 0; i < min; i++) {
        addByte(0, 0);
      }
    } else {
      endRun();
      elements.add(new Element.Gap(min, max));
    }
  }

  /** Adds a choice or a boundary. */
  public void add(Element element) {
    endRun();
    elements.add(element);
    spelled += element.maxLength();
  }

  public boolean isEmpty() {
    return length == 0 && elements.isEmpty();
  }

  /** Whether more than {@link Pattern#MAX_LENGTH} bytes have been spelled out. */
  public boolean isTooLong() {
    return spelled > Pattern.MAX_LENGTH;
  }

  public List<Element> elements() {
    endRun();
    return List.copyOf(elements);
  }

  /**
   * Makes a pattern. A variable gap at either end only has to fit, so it shrinks to its least
   * length.
   *
   * @param index where to report a fault
   */
  public Pattern pattern(Offset offset, int index) throws SyntaxException {
    endRun();
    if (elements.stream().noneMatch(e -> e instanceof MaskedBytes || e instanceof Element.Choice)) {
      throw new SyntaxException(index, "the pattern has no bytes");
    }
    for (int i = 0; i < elements.size(); i++) {
      if (elements.get(i) instanceof Element.Gap gap && isOuter(i)) {
        spelled += gap.minLength();
        elements.set(i, new Element.Gap(gap.minLength(), gap.minLength()));
        offset = i == 0 ? offset.widened(gap.maxLength() - gap.minLength()) : offset;
      }
    }
    if (isTooLong()) {
      throw new SyntaxException(
          index, "the pattern is longer than the limit of " + Pattern.MAX_LENGTH + " bytes");
    }
    elements.removeIf(element -> element instanceof Element.Gap && element.maxLength() == 0);
    return new Pattern(elements, offset);
  }

  private boolean isOuter(int index) {
    return index == 0 || index == elements.size() - 1;
  }

  private @Nullable Element last() {
    return elements.isEmpty() ? null : elements.get(elements.size() - 1);
  }

  private void endRun() {
    if (length > 0) {
      elements.add(MaskedBytes.masked(Arrays.copyOf(values, length), Arrays.copyOf(masks, length)));
      length = 0;
    }
  }
}
