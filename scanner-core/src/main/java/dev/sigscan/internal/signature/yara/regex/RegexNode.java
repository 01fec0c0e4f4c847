package dev.sigscan.internal.signature.yara.regex;

import dev.sigscan.internal.signature.Element;
import java.util.BitSet;
import java.util.List;

/** A part of a parsed regular expression. */
sealed interface RegexNode {
  /** The fewest bytes that a match takes up. */
  long minLength();

  /** The most, or {@link Element#UNBOUNDED}. */
  long maxLength();

  /** The same for text with a zero after each byte. */
  RegexNode widened();

  private static long plus(long one, long other) {
    return Math.min(Element.UNBOUNDED, one + other);
  }

  private static long times(long length, long count) {
    return count > 0 && length > Element.UNBOUNDED / count ? Element.UNBOUNDED : length * count;
  }

  /** One byte out of a set, which is never changed. */
  record OneOf(BitSet members) implements RegexNode {
    @Override
    public long minLength() {
      return 1;
    }

    @Override
    public long maxLength() {
      return 1;
    }

    @Override
    public RegexNode widened() {
      return new Sequence(List.of(this, new OneOf(ByteSets.range(0, 0))));
    }
  }

  /** Parts one after another. */
  record Sequence(List<RegexNode> parts) implements RegexNode {
    @Override
    public long minLength() {
      return parts.stream().mapToLong(RegexNode::minLength).reduce(0, RegexNode::plus);
    }

    @Override
    public long maxLength() {
      return parts.stream().mapToLong(RegexNode::maxLength).reduce(0, RegexNode::plus);
    }

    @Override
    public RegexNode widened() {
      return new Sequence(parts.stream().map(RegexNode::widened).toList());
    }
  }

  /** Branches in order of preference. */
  record Alternatives(List<RegexNode> branches) implements RegexNode {
    @Override
    public long minLength() {
      return branches.stream().mapToLong(RegexNode::minLength).min().orElseThrow();
    }

    @Override
    public long maxLength() {
      return branches.stream().mapToLong(RegexNode::maxLength).max().orElseThrow();
    }

    @Override
    public RegexNode widened() {
      return new Alternatives(branches.stream().map(RegexNode::widened).toList());
    }
  }

  /** A quantifier, whose {@code max} may be {@link Element#UNBOUNDED}. */
  record Repeat(RegexNode body, long min, long max, boolean lazy) implements RegexNode {
    @Override
    public long minLength() {
      return times(body.minLength(), min);
    }

    @Override
    public long maxLength() {
      return times(body.maxLength(), max);
    }

    @Override
    public RegexNode widened() {
      return new Repeat(body.widened(), min, max, lazy);
    }
  }

  /** A demand on a position. */
  enum Assertion implements RegexNode {
    START,
    END,
    BOUNDARY,
    NO_BOUNDARY;

    @Override
    public long minLength() {
      return 0;
    }

    @Override
    public long maxLength() {
      return 0;
    }

    @Override
    public RegexNode widened() {
      return this;
    }
  }
}
