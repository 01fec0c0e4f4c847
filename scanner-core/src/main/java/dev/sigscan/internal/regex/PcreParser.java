package dev.sigscan.internal.regex;

import dev.sigscan.internal.content.Ascii;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the common part of PCRE's syntax into a tree that matches wherever the expression does.
 * What an automaton cannot test is loosened: a lookaround always holds, and a backreference matches
 * anything. YARA's expressions have no such parts, so their trees are exact.
 */
final class PcreParser {
  private static final RegexNode EMPTY = new RegexNode.Sequence(List.of());
  private static final RegexNode ANYTHING =
      new RegexNode.Repeat(
          new RegexNode.OneOf(ByteSets.range(0, 0xff)), 0, RegexNode.UNBOUNDED, false);
  private static final int MAX_COUNT_DIGITS = 5;

  private final String source;
  private final String flags;
  private int at;
  private boolean understood = true;

  private PcreParser(String source, String flags) {
    this.source = source;
    this.flags = flags;
  }

  /** Takes an expression without faults. Returns null if it uses syntax that is not known here. */
  static @Nullable RegexNode parse(String source, String flags) {
    PcreParser parser = new PcreParser(source, flags);
    RegexNode root = parser.alternatives();
    return parser.understood && parser.at == source.length() && !flags.contains("x") ? root : null;
  }

  private RegexNode alternatives() {
    List<RegexNode> branches = new ArrayList<>();
    do {
      List<RegexNode> parts = new ArrayList<>();
      while (at < source.length() && !isAt("|)")) {
        parts.add(quantified(single()));
      }
      branches.add(parts.size() == 1 ? parts.get(0) : new RegexNode.Sequence(parts));
    } while (take("|"));
    return branches.size() == 1 ? branches.get(0) : new RegexNode.Alternatives(branches);
  }

  private RegexNode single() {
    if (isAt("*+?") || isAtInterval()) {
      return giveUp();
    } else if (take("(")) {
      return group();
    } else if (take("[")) {
      return new RegexNode.OneOf(characterClass());
    } else if (take(".")) {
      return new RegexNode.OneOf(
          ByteSets.complement(flags.contains("s") ? new BitSet() : ByteSets.range('\n', '\n')));
    } else if (take("^")) {
      return flags.contains("m") ? EMPTY : RegexNode.Assertion.START;
    } else if (take("$") || take("\\Z")) {
      return EMPTY;
    } else if (take("\\A")) {
      return RegexNode.Assertion.START;
    } else if (take("\\z")) {
      return RegexNode.Assertion.END;
    } else if (take("\\b")) {
      return PcreExpression.isYara(flags) ? RegexNode.Assertion.BOUNDARY : EMPTY;
    } else if (take("\\B")) {
      return PcreExpression.isYara(flags) ? RegexNode.Assertion.NO_BOUNDARY : EMPTY;
    } else if (isAt("\\") && peek(1) >= '1' && peek(1) <= '9' && !Ascii.isDigit(peek(2))) {
      at += 2;
      return ANYTHING;
    }
    BitSet named = namedClass();
    if (named != null) {
      return new RegexNode.OneOf(named);
    }
    int value = character();
    return new RegexNode.OneOf(cased(ByteSets.range(value, value)));
  }

  private RegexNode group() {
    if (take("?!)")) {
      return new RegexNode.OneOf(new BitSet());
    } else if (take("?P=")) {
      skipName(")");
      return ANYTHING;
    }
    boolean lookaround = take("?=") || take("?!") || take("?<=") || take("?<!");
    if (!lookaround && (take("?P<") || take("?<"))) {
      skipName(">");
    } else if (!lookaround && !take("?:")) {
      take("?>");
    }
    RegexNode inner = alternatives();
    return !take(")") ? giveUp() : lookaround ? EMPTY : inner;
  }

  private void skipName(String end) {
    while (Ascii.isWordPart(peek(0))) {
      at++;
    }
    if (!take(end)) {
      giveUp();
    }
  }

  private RegexNode quantified(RegexNode body) {
    if (isAt("*+?")) {
      char sign = source.charAt(at++);
      boolean lazy = take("?");
      if (!lazy) {
        // A possessive repeat matches only where a plain one does.
        take("+");
      }
      return new RegexNode.Repeat(
          body, sign == '+' ? 1 : 0, sign == '?' ? 1 : RegexNode.UNBOUNDED, lazy);
    } else if (!isAtInterval()) {
      return body;
    }
    at++;
    long min = count();
    boolean range = take(",");
    long max = !range ? min : isAt("}") ? RegexNode.UNBOUNDED : count();
    // Joni can match a byte with a lazy repeat of no rounds.
    return take("}") && min <= max && max > 0
        ? new RegexNode.Repeat(body, min, max, range && take("?"))
        : giveUp();
  }

  private boolean isAtInterval() {
    return isAt("{") && (Ascii.isDigit(peek(1)) || peek(1) == ',');
  }

  private long count() {
    int start = at;
    long count = 0;
    while (Ascii.isDigit(peek(0)) && at - start < MAX_COUNT_DIGITS) {
      count = 10 * count + source.charAt(at++) - '0';
    }
    if (at == start) {
      giveUp();
    }
    return count;
  }

  private BitSet characterClass() {
    boolean negated = take("^");
    BitSet members = new BitSet();
    do {
      if (source.startsWith("[:", at) || source.startsWith("&&", at)) {
        giveUp();
      }
      BitSet named = namedClass();
      if (named != null) {
        members.or(named);
        if (take("-")) {
          members.set('-');
        }
      } else {
        addRange(members);
      }
    } while (understood && !take("]"));
    return negated ? ByteSets.complement(cased(members)) : cased(members);
  }

  private void addRange(BitSet members) {
    int first = character();
    int last = first;
    if (isAt("-") && peek(1) != ']') {
      at++;
      last = isAt("[&") ? -1 : character();
      // Engines differ on a hyphen that follows a range.
      if (last < first || (isAt("-") && peek(1) != ']')) {
        giveUp();
        return;
      }
    }
    members.set(first, last + 1);
  }

  private @Nullable BitSet namedClass() {
    BitSet named = isAt("\\") ? ByteSets.named((char) peek(1)) : null;
    at += named == null ? 0 : 2;
    return named;
  }

  private int character() {
    boolean escaped = take("\\");
    int value = peek(0);
    int control = "tnrfae".indexOf(value);
    if (value < 0 || value >= ByteSets.VALUES) {
      giveUp();
      return 0;
    }
    at++;
    if (!escaped || !Ascii.isLetterOrDigit(value)) {
      return value;
    } else if (control >= 0) {
      return "\t\n\r\f\007\033".charAt(control);
    } else if (value == 'x' && HexFormat.isHexDigit(peek(0)) && HexFormat.isHexDigit(peek(1))) {
      at += 2;
      return HexFormat.fromHexDigits(source, at - 2, at);
    }
    giveUp();
    return 0;
  }

  private BitSet cased(BitSet members) {
    return flags.contains("i") ? ByteSets.inEitherCase(members) : members;
  }

  /** Skips the rest, so that every loop ends. */
  private RegexNode giveUp() {
    understood = false;
    at = source.length();
    return EMPTY;
  }

  private int peek(int ahead) {
    return at + ahead < source.length() ? source.charAt(at + ahead) : -1;
  }

  private boolean isAt(String anyOf) {
    return at < source.length() && anyOf.indexOf(source.charAt(at)) >= 0;
  }

  private boolean take(String text) {
    boolean found = source.startsWith(text, at);
    at += found ? text.length() : 0;
    return found;
  }
}
