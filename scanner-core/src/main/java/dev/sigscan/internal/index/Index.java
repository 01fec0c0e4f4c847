package dev.sigscan.internal.index;

import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.Rule;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Everything that a scan looks for. Immutable. */
public record Index(RuleIndex rules, Map<HashAlgorithm, HashTable> hashes) {
  /** Collects signatures. */
  public static final class Builder {
    private final List<Rule> rules = new ArrayList<>();
    private final Map<HashAlgorithm, HashTable.Builder> hashes = new EnumMap<>(HashAlgorithm.class);
    private long count;

    public void add(Rule rule) {
      rules.add(rule);
      count++;
    }

    public void add(HashSignature hash) {
      hashes.computeIfAbsent(hash.algorithm(), HashTable.Builder::new).add(hash);
      count++;
    }

    public long signatureCount() {
      return count;
    }

    public Index build() {
      Map<HashAlgorithm, HashTable> tables = new EnumMap<>(HashAlgorithm.class);
      hashes.forEach((algorithm, builder) -> tables.put(algorithm, builder.build()));
      return new Index(new RuleIndex(rules), tables);
    }
  }
}
