package dev.sigscan.internal.signature.yara.regex;

import dev.sigscan.internal.regex.ByteSets;
import dev.sigscan.internal.regex.RegexNode;
import dev.sigscan.internal.signature.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Finds patterns of which every match of an expression holds one. Short alternatives and optional
 * parts are multiplied out, because an atom cannot reach across a choice.
 */
final class NeedleChooser {
  private static final int MAX_WAYS = 16;

  /** About two known bytes. With less, reading the whole content is faster. */
  private static final int LEAST_RUN = 7;

  /** Each byte by which a lead varies is one more start to try. */
  private static final int NARROW_LEAD = 64;

  private static final int WIDE_LEAD_PENALTY = 8;
  private static final int PENALTY_PER_DOUBLING = 2;

  /** Bounds the work on nested repeats; running out only makes the needles worse. */
  private int stepsLeft = 200_000;

  private record LocatedRun(ByteSetRun run, long minLead, long maxLead) {
    int score() {
      return run.score() - (maxLead - minLead > NARROW_LEAD ? WIDE_LEAD_PENALTY : 0);
    }
  }

  private NeedleChooser() {}

  /** Returns no needles if there are none worth searching for. */
  static List<Term.Needle> choose(RegexNode root, boolean wide) {
    return new NeedleChooser()
        .best(root, 0, 0).stream()
            .map(
                located ->
                    new Term.Needle(
                        located.run().pattern(wide), located.minLead(), located.maxLead()))
            .distinct()
            .toList();
  }

  private List<LocatedRun> best(RegexNode node, long minLead, long maxLead) {
    List<RegexNode> parts = new ArrayList<>();
    flatten(node, parts);
    List<LocatedRun> best = List.of();
    int sinceStart = 0;
    for (int i = 0; i < parts.size(); i++) {
      RegexNode part = parts.get(i);
      // A start just after a known byte would only lose that byte.
      if (i == 0 || !isKnown(parts.get(i - 1)) || ++sinceStart == ByteSetRun.MAX_LENGTH / 2) {
        best = better(best, bestPrefix(parts.subList(i, parts.size()), minLead, maxLead));
        sinceStart = 0;
      }
      if (part instanceof RegexNode.Alternatives alternatives) {
        best = better(best, fromEachBranch(alternatives, minLead, maxLead));
      } else if (part instanceof RegexNode.Repeat repeat && repeat.min() > 0) {
        best = better(best, best(repeat.body(), minLead, maxLead));
      }
      minLead = Math.min(RegexNode.UNBOUNDED, minLead + part.minLength());
      maxLead = Math.min(RegexNode.UNBOUNDED, maxLead + part.maxLength());
    }
    return best;
  }

  private List<LocatedRun> fromEachBranch(
      RegexNode.Alternatives alternatives, long minLead, long maxLead) {
    List<LocatedRun> all = new ArrayList<>();
    for (RegexNode branch : alternatives.branches()) {
      List<LocatedRun> own = best(branch, minLead, maxLead);
      if (own.isEmpty()) {
        return own;
      }
      all.addAll(own);
    }
    return all;
  }

  private List<LocatedRun> bestPrefix(List<RegexNode> parts, long minLead, long maxLead) {
    List<LocatedRun> best = List.of();
    List<ByteSetRun> ways = List.of(ByteSetRun.EMPTY);
    for (int i = 0; i < parts.size() && anyOpen(ways); i++) {
      ways = extend(ways, parts.get(i));
      if (ways.stream().allMatch(way -> way.bestRun() >= LEAST_RUN)) {
        List<LocatedRun> longer =
            ways.stream().map(way -> new LocatedRun(way, minLead, maxLead)).toList();
        // More context is free as long as it adds no needles.
        best = longer.size() == best.size() ? better(longer, best) : better(best, longer);
      }
    }
    return best;
  }

  private List<ByteSetRun> extend(List<ByteSetRun> ways, RegexNode node) {
    if (!anyOpen(ways) || --stepsLeft < 0) {
      return closed(ways);
    } else if (node instanceof RegexNode.OneOf one) {
      return changeOpen(ways, way -> way.plus(one.members()));
    } else if (node instanceof RegexNode.Sequence sequence) {
      for (int i = 0; i < sequence.parts().size() && anyOpen(ways); i++) {
        ways = extend(ways, sequence.parts().get(i));
      }
      return ways;
    } else if (node instanceof RegexNode.Alternatives alternatives) {
      return fork(ways, alternatives);
    } else if (node instanceof RegexNode.Repeat repeat) {
      return repeat(ways, repeat);
    }
    return node == RegexNode.Assertion.BOUNDARY ? changeOpen(ways, ByteSetRun::plusBoundary) : ways;
  }

  private List<ByteSetRun> fork(List<ByteSetRun> ways, RegexNode.Alternatives alternatives) {
    Set<ByteSetRun> all = new LinkedHashSet<>();
    for (RegexNode branch : alternatives.branches()) {
      all.addAll(extend(ways, branch));
      if (all.size() > MAX_WAYS) {
        return closed(ways);
      }
    }
    return List.copyOf(all);
  }

  private List<ByteSetRun> repeat(List<ByteSetRun> ways, RegexNode.Repeat repeat) {
    for (int i = 0; i < repeat.min() && anyOpen(ways); i++) {
      ways = extend(ways, repeat.body());
    }
    if (repeat.max() == repeat.min()) {
      return ways;
    }
    // Either the rest follows now, or one more round does, and after that perhaps others.
    List<ByteSetRun> onceMore = extend(ways, repeat.body());
    Set<ByteSetRun> all = new LinkedHashSet<>(ways);
    all.addAll(repeat.max() == repeat.min() + 1 ? onceMore : closed(onceMore));
    return all.size() > MAX_WAYS ? closed(ways) : List.copyOf(all);
  }

  private static void flatten(RegexNode node, List<RegexNode> parts) {
    if (node instanceof RegexNode.Sequence sequence) {
      sequence.parts().forEach(part -> flatten(part, parts));
    } else {
      parts.add(node);
    }
  }

  private static boolean isKnown(RegexNode node) {
    return node instanceof RegexNode.OneOf one && ByteSets.isKnown(one.members());
  }

  private static boolean anyOpen(List<ByteSetRun> ways) {
    return ways.stream().anyMatch(ByteSetRun::open);
  }

  private static List<ByteSetRun> closed(List<ByteSetRun> ways) {
    return changeOpen(ways, ByteSetRun::closed);
  }

  private static List<ByteSetRun> changeOpen(
      List<ByteSetRun> ways, UnaryOperator<ByteSetRun> change) {
    return ways.stream().map(way -> way.open() ? change.apply(way) : way).toList();
  }

  private static List<LocatedRun> better(List<LocatedRun> first, List<LocatedRun> second) {
    return score(second) > score(first) ? second : first;
  }

  /** Needles are as good as the worst of them. */
  private static int score(List<LocatedRun> needles) {
    int doublings = Integer.SIZE - Integer.numberOfLeadingZeros(needles.size() - 1);
    return needles.stream()
        .mapToInt(needle -> needle.score() - PENALTY_PER_DOUBLING * doublings)
        .min()
        .orElse(Integer.MIN_VALUE);
  }
}
