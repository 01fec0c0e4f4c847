package dev.sigscan.internal.signature.yara.regex;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.regex.PcreExpression;
import dev.sigscan.internal.signature.Element;
import java.util.BitSet;
import java.util.HexFormat;

/** Writes a parsed expression in PCRE's syntax, in a form that needs no flags. */
final class PcreWriter {
  private final StringBuilder out = new StringBuilder();
  private final String boundary;

  private PcreWriter(boolean wide) {
    // As in yara, both ends of the content are boundaries, whatever stands next to them.
    boundary =
        "(?<=W)(?!W)|(?<!W)(?=W)|(?<!A)|(?!A)"
            .replace("W", wide ? "[0-9A-Z_a-z]\\x00" : "[0-9A-Z_a-z]")
            .replace("!A)", "!" + "[\\x00-\\xff]".repeat(wide ? 2 : 1) + ")");
  }

  /** {@code wide} says what a word boundary means; the tree is widened already. */
  static PcreExpression spell(RegexNode root, boolean wide) {
    PcreWriter speller = new PcreWriter(wide);
    speller.write(root);
    return new PcreExpression(speller.out.toString(), "");
  }

  private void write(RegexNode node) {
    if (node instanceof RegexNode.OneOf one) {
      writeSet(one.members());
    } else if (node instanceof RegexNode.Sequence sequence) {
      sequence.parts().forEach(this::write);
    } else if (node instanceof RegexNode.Alternatives alternatives) {
      String before = "(?:";
      for (RegexNode branch : alternatives.branches()) {
        out.append(before);
        write(branch);
        before = "|";
      }
      out.append(')');
    } else if (node instanceof RegexNode.Repeat repeat) {
      writeRepeat(repeat);
    } else {
      out.append(
          switch ((RegexNode.Assertion) node) {
            case START -> "\\A";
            case END -> "\\z";
            case BOUNDARY -> "(?=" + boundary + ")";
            case NO_BOUNDARY -> "(?!" + boundary + ")";
          });
    }
  }

  private void writeRepeat(RegexNode.Repeat repeat) {
    out.append("(?:");
    write(repeat.body());
    out.append("){").append(repeat.min());
    if (repeat.max() == repeat.min()) {
      out.append('}');
    } else {
      out.append(',').append(repeat.max() == Element.UNBOUNDED ? "" : repeat.max());
      out.append(repeat.lazy() ? "}?" : "}");
    }
  }

  private void writeSet(BitSet members) {
    if (members.isEmpty()) {
      out.append("(?!)");
    } else if (members.cardinality() == 1) {
      writeByte(members.nextSetBit(0));
    } else {
      out.append('[');
      for (int from = members.nextSetBit(0); from >= 0; ) {
        int to = members.nextClearBit(from);
        writeByte(from);
        if (to > from + 1) {
          out.append('-');
          writeByte(to - 1);
        }
        from = members.nextSetBit(to);
      }
      out.append(']');
    }
  }

  private void writeByte(int value) {
    if (Ascii.isLetterOrDigit(value)) {
      out.append((char) value);
    } else {
      out.append("\\x").append(HexFormat.of().toHexDigits((byte) value));
    }
  }
}
