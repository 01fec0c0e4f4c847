package dev.sigscan.internal.regex;

import java.util.BitSet;
import java.util.List;

/** A part of a parsed regular expression. */
public sealed interface RegexNode {
  /** A length or count without a limit. Two of them can be added without overflow. */
  long UNBOUNDED = 1L << 60;

  /** The fewest bytes that a match takes up. */
  long minLength();

  /** The most, or {@link #UNBOUNDED}. */
  long maxLength();

  /** The same for text with a zero after each byte. */
  RegexNode widened();

  private static long plus(long one, long other) {
    return Math.min(UNBOUNDED, one + other);
  }

  private static long times(long length, long count) {
    return count > 0 && length > UNBOUNDED / count ? UNBOUNDED : length * count;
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
      long sum = 0;
      for (RegexNode part : parts) {
        sum = plus(sum, part.minLength());
      }
      return sum;
    }

    @Override
    public long maxLength() {
      long sum = 0;
      for (RegexNode part : parts) {
        sum = plus(sum, part.maxLength());
      }
      return sum;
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
      long least = UNBOUNDED;
      for (RegexNode branch : branches) {
        least = Math.min(least, branch.minLength());
      }
      return least;
    }

    @Override
    public long maxLength() {
      long most = 0;
      for (RegexNode branch : branches) {
        most = Math.max(most, branch.maxLength());
      }
      return most;
    }

    @Override
    public RegexNode widened() {
      return new Alternatives(branches.stream().map(RegexNode::widened).toList());
    }
  }

  /** A quantifier, whose {@code max} may be {@link #UNBOUNDED}. */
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

  /** A demand on a position. Word boundaries are YARA's: both ends of the content are such. */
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
