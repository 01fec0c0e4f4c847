package dev.sigscan.internal.authoring;

import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.Formula;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Operator;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Relation;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.signature.formula.ContentAccess;
import dev.sigscan.internal.signature.formula.Logic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lays out bytes for some rules to match. Only a scan can tell whether they all do. */
public final class SampleBuilder {
  private static final int MAX_SIZE = 1 << 28;
  private static final int MAX_REPEATS = 10_000;

  private final List<Pattern> wanted = new ArrayList<>();
  private Target target = Target.ANY;
  private long leastSize;

  private SampleBuilder() {}

  /**
   * If the rules are a few plain literals, this is the shortest string that holds them all.
   *
   * @throws IOException if it would be too large
   */
  public static byte[] of(List<Rule> rules) throws IOException {
    SampleBuilder sample = new SampleBuilder();
    for (Rule rule : rules) {
      sample.want(rule, rule.condition(), 1);
      sample.leastSize = Math.max(sample.leastSize, rule.scope().fileSize().min());
      if (FileTemplate.head(sample.target, 0).length == 0) {
        sample.target = rule.scope().target();
      }
    }
    boolean plain =
        rules.stream().allMatch(rule -> rule.condition().countedTerms().findAny().isEmpty())
            && sample.wanted.stream().allMatch(pattern -> pattern.literal() != null);
    List<Pattern> distinct = sample.wanted.stream().distinct().toList();
    if (plain && !distinct.isEmpty() && distinct.size() <= Superstring.MAX_STRINGS) {
      byte[] all =
          Superstring.shortest(
              distinct.stream().map(each -> PatternExamples.of(each.elements())).toList());
      sample.wanted.clear();
      sample.wanted.add(new Pattern(List.of(MaskedBytes.exact(all)), Offset.ANYWHERE));
    }
    return sample.layOut();
  }

  private void want(Rule rule, Condition condition, long times) {
    if (condition instanceof Condition.Occurs occurs) {
      if (rule.terms().get(occurs.term()) instanceof Term.Patterns patterns) {
        wanted.addAll(
            Collections.nCopies((int) Math.min(times, MAX_REPEATS), patterns.variants().get(0)));
      }
    } else if (condition instanceof Condition.AtLeast some) {
      some.operands().stream()
          .sorted(Comparator.comparing(operand -> !isSpelledOut(rule, operand)))
          .limit(some.needed())
          .forEach(operand -> want(rule, operand, times));
    } else if (condition instanceof Condition.Yara computed) {
      wantMagic(computed.precheck());
      if (computed.gate() != null) {
        want(rule, computed.gate(), times);
      }
    } else if (condition instanceof Condition.Counted counted && !counted.allowsNone()) {
      long count = counted.value() + (counted.relation() == Relation.GREATER ? 1 : 0);
      int others = Math.max(0, counted.distinct() - 1);
      want(rule, counted.operand(), Math.max(1, count - others));
      counted
          .terms()
          .distinct()
          .skip(1)
          .limit(others)
          .forEach(term -> want(rule, new Condition.Occurs(term), 1));
    }
  }

  /** Meets tests such as {@code uint16(0) == 0x5a4d}, with which most YARA rules begin. */
  private void wantMagic(Formula formula) {
    if (formula instanceof Logic.AtLeast some) {
      some.operands().stream().limit(some.needed()).forEach(this::wantMagic);
    } else if (formula instanceof Formula.Binary test
        && test.operator() == Operator.EQUAL
        && test.left() instanceof ContentAccess.Read read
        && read.position() instanceof Formula.Constant at
        && at.constant() instanceof Long position
        && test.right() instanceof Formula.Constant is
        && is.constant() instanceof Long value) {
      byte[] bytes = new byte[read.length()];
      for (int i = 0; i < bytes.length; i++) {
        bytes[read.bigEndian() ? bytes.length - 1 - i : i] = (byte) (value >> (Byte.SIZE * i));
      }
      wanted.add(
          new Pattern(
              List.of(MaskedBytes.exact(bytes)), new Offset(Offset.Anchor.START, 0, position, 0)));
    }
  }

  private static boolean isSpelledOut(Rule rule, Condition condition) {
    return condition.terms().allMatch(term -> rule.terms().get(term) instanceof Term.Patterns);
  }

  /** Patterns with a place go there, the free ones after them, and those that count back last. */
  private byte[] layOut() throws IOException {
    Map<Long, byte[]> fromStart = new HashMap<>();
    Map<Long, byte[]> fromEnd = new HashMap<>();
    ByteArrayOutputStream free = new ByteArrayOutputStream();
    long end =
        target == Target.PE || target == Target.ELF
            ? FileTemplate.ENTRY + 1
            : FileTemplate.head(target, 0).length;
    long tail = 0;
    for (Pattern pattern : wanted) {
      requireRoom(free.size() + Element.minLengthOf(pattern.elements()));
      byte[] bytes = PatternExamples.of(pattern.elements());
      Offset offset = pattern.offset();
      if (offset.anchor() == Offset.Anchor.END) {
        fromEnd.put(offset.delta(), bytes);
        tail = Math.max(tail, -offset.delta());
      } else if (offset.equals(Offset.ANYWHERE)) {
        // A line break satisfies every boundary.
        free.writeBytes(
            PatternExamples.run(
                '\n', free.size() > 0 || (end > 0 && pattern.literal() == null) ? 1 : 0));
        free.writeBytes(bytes);
      } else {
        fromStart.put(start(offset), bytes);
        end = Math.max(end, start(offset) + bytes.length + 1);
      }
    }
    long size = Math.max(leastSize, end + free.size() + tail);
    requireRoom(size);
    byte[] file = PatternExamples.run('\n', (int) size);
    put(file, 0, FileTemplate.head(target, file.length));
    put(file, end, free.toByteArray());
    fromStart.forEach((at, bytes) -> put(file, at, bytes));
    fromEnd.forEach((back, bytes) -> put(file, size + back, bytes));
    return file;
  }

  private static long start(Offset offset) {
    return offset.delta()
        + switch (offset.anchor()) {
          case START -> 0;
          case ENTRY_POINT -> FileTemplate.ENTRY;
          default -> FileTemplate.SECTION;
        };
  }

  private static void put(byte[] file, long at, byte[] bytes) {
    if (at >= 0 && at + bytes.length <= file.length) {
      System.arraycopy(bytes, 0, file, (int) at, bytes.length);
    }
  }

  private static void requireRoom(long size) throws IOException {
    if (size > MAX_SIZE) {
      throw new IOException("the sample would be larger than the limit of " + MAX_SIZE + " bytes");
    }
  }
}
