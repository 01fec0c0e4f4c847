package dev.sigscan.internal.authoring;

import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.text.Plural;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a pattern for people: printable runs in quotes, other bytes in hex, gaps in words. */
final class PatternText {
  /** Shorter printable runs among other bytes are mostly chance. */
  private static final int LEAST_TEXT = 3;

  private PatternText() {}

  static String of(Pattern pattern) {
    return sequence(pattern.elements()) + place(pattern.offset());
  }

  /** Empty for a match anywhere. */
  static String place(Offset offset) {
    if (offset.equals(Offset.ANYWHERE)) {
      return "";
    }
    String section = "section " + offset.section();
    String distance =
        " at "
            + Plural.of(Math.abs(offset.delta()), "byte")
            + " "
            + (offset.delta() < 0 || offset.anchor() == Offset.Anchor.END ? "before " : "after ");
    String place =
        switch (offset.anchor()) {
          case START -> " at offset " + offset.delta();
          case WITHIN_SECTION -> " within " + section;
          case VERSION_INFO -> " at a key of the version information";
          case SECTION -> distance + "the start of " + section;
          case LAST_SECTION -> distance + "the start of the last section";
          default -> distance + "the " + SignatureText.words(offset.anchor());
        };
    if (offset.shift() == Element.UNBOUNDED) {
      return place + " or later";
    }
    return offset.shift() == 0
        ? place
        : place + " or up to " + Plural.of(offset.shift(), "byte") + " later";
  }

  private static String sequence(List<Element> elements) {
    return elements.stream().map(PatternText::element).collect(Collectors.joining(" "));
  }

  private static String element(Element element) {
    if (element instanceof MaskedBytes bytes) {
      return bytes(bytes);
    } else if (element instanceof Element.Gap gap) {
      return "<" + length(gap) + (length(gap).equals("1") ? " byte>" : " bytes>");
    } else if (element instanceof Element.Choice choice) {
      return choice.options().stream()
          .map(PatternText::sequence)
          .collect(Collectors.joining(" | ", choice.negated() ? "not (" : "(", ")"));
    } else if (element instanceof Element.Boundary boundary) {
      return (boundary.negated() ? "<not " : "<") + SignatureText.words(boundary.edge()) + ">";
    }
    return SignatureText.SEE_SOURCE;
  }

  private static String length(Element.Gap gap) {
    if (gap.maxLength() == Element.UNBOUNDED) {
      return gap.minLength() + " or more";
    }
    return gap.isFixed()
        ? String.valueOf(gap.minLength())
        : gap.minLength() + " to " + gap.maxLength();
  }

  private static String bytes(MaskedBytes bytes) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    while (from < bytes.length()) {
      int to = from;
      while (to < bytes.length() && isText(bytes, to)) {
        to++;
      }
      if (to - from >= Math.min(LEAST_TEXT, bytes.length()) || isAnyCase(bytes, from, to)) {
        parts.add(quoted(bytes, from, to));
        from = to;
      } else {
        parts.add(nibble(bytes, from, 4) + nibble(bytes, from, 0));
        from++;
      }
    }
    return String.join(" ", parts);
  }

  private static boolean isText(MaskedBytes bytes, int index) {
    int value = bytes.value(index);
    return bytes.isKnown(index) && value >= ' ' && value <= '~' && value != '"';
  }

  private static boolean isAnyCase(MaskedBytes bytes, int from, int to) {
    return IntStream.range(from, to).anyMatch(index -> bytes.mask(index) != MaskedBytes.WHOLE);
  }

  private static String quoted(MaskedBytes bytes, int from, int to) {
    String text = new String(bytes.copy(from, to), StandardCharsets.US_ASCII);
    return isAnyCase(bytes, from, to)
        ? "any-case \"" + text.toLowerCase(Locale.ROOT) + '"'
        : '"' + text + '"';
  }

  private static String nibble(MaskedBytes bytes, int index, int shift) {
    return ((bytes.mask(index) >> shift) & 0xf) == 0xf
        ? Integer.toHexString((bytes.value(index) >> shift) & 0xf)
        : "?";
  }
}
