package dev.sigscan.internal.signature.yara.regex;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.regex.RegexNode;
import java.util.BitSet;
import java.util.HexFormat;

/**
 * Writes a parsed expression in PCRE's syntax, the form in which it is stored until it is needed.
 */
final class PcreWriter {
  private final StringBuilder out = new StringBuilder();

  private PcreWriter() {}

  static String spell(RegexNode root) {
    PcreWriter writer = new PcreWriter();
    writer.write(root);
    return writer.out.toString();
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
            case BOUNDARY -> "\\b";
            case NO_BOUNDARY -> "\\B";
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
      out.append(',').append(repeat.max() == RegexNode.UNBOUNDED ? "" : repeat.max());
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
