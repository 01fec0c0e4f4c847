package dev.sigscan.internal.authoring;

import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.Term;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** 64-bit digests that stand for names and bodies. A collision costs one needless warning. */
public final class SignatureDigests {
  private static final long START = 0xcbf29ce484222325L;

  private SignatureDigests() {}

  public static long of(String text) {
    long hash = START;
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash, text.charAt(i));
    }
    return hash;
  }

  /** Covers all that decides a match, as parsed; empty for the kinds that are not compared. */
  public static OptionalLong ofBody(Signature signature) {
    if (signature instanceof HashSignature hash) {
      long body = mix(of(hash.kind().name()), hash.size());
      for (byte each : hash.digest()) {
        body = mix(body, each);
      }
      return OptionalLong.of(body);
    } else if (signature instanceof Rule rule && isComparable(rule.condition())) {
      long body = of(rule.scope() + " " + rule.condition());
      for (Term term : rule.terms()) {
        String text = spell(term);
        if (text == null) {
          return OptionalLong.empty();
        }
        body = mix(body, of(text));
      }
      return OptionalLong.of(body);
    }
    return OptionalLong.empty();
  }

  private static boolean isComparable(Condition condition) {
    if (condition instanceof Condition.AtLeast group) {
      return group.operands().stream().allMatch(SignatureDigests::isComparable);
    }
    return condition instanceof Condition.Counted counted
        ? isComparable(counted.operand())
        : condition instanceof Condition.Occurs;
  }

  private static @Nullable String spell(Term term) {
    if (term instanceof Term.Pcre pcre) {
      return List.of(
              pcre.trigger(),
              pcre.offset(),
              pcre.global(),
              pcre.rolling(),
              pcre.encompassed(),
              pcre.expression().flags(),
              pcre.expression().source())
          .toString();
    }
    return term instanceof Term.Patterns
            || term instanceof Term.Macro
            || term instanceof Term.ByteCompare
        ? term.toString()
        : null;
  }

  private static long mix(long hash, long value) {
    long product = (hash ^ value) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 32);
  }
}
