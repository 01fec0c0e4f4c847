package dev.sigscan.internal.index;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.report.Profile;
import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.MemberRule;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Signature;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Everything that a scan looks for. Immutable.
 *
 * @param typeMarkers rules named after the {@link FileType} that they give
 * @param ignored the names of signatures that are switched off
 * @param macros the patterns of each macro group
 */
public record Index(
    RuleIndex rules,
    List<MemberRule> memberRules,
    Map<HashSignature.Kind, Map<HashAlgorithm, HashTable>> hashes,
    List<Signature.Magic> magics,
    RuleIndex typeMarkers,
    Set<String> ignored,
    Map<Integer, List<Pattern>> macros,
    Profile profile) {

  public Map<HashAlgorithm, HashTable> hashes(HashSignature.Kind kind) {
    return hashes.getOrDefault(kind, Map.of());
  }

  /** Collects signatures. */
  public static final class Builder {
    private final List<Rule> rules = new ArrayList<>();
    private final Map<HashSignature.Kind, Map<HashAlgorithm, HashTable.Builder>> hashes =
        new EnumMap<>(HashSignature.Kind.class);
    private final List<MemberRule> memberRules = new ArrayList<>();
    private final List<Signature.Magic> magics = new ArrayList<>();
    private final List<Rule> typeMarkers = new ArrayList<>();
    private final Set<String> ignored = new HashSet<>();
    private final Map<Integer, List<Pattern>> macros = new HashMap<>();
    private long count;

    public void add(Signature signature) {
      if (signature instanceof Rule rule) {
        rules.add(rule);
        count++;
      } else if (signature instanceof MemberRule rule) {
        memberRules.add(rule);
        count++;
      } else if (signature instanceof HashSignature hash) {
        hashes
            .computeIfAbsent(hash.kind(), kind -> new EnumMap<>(HashAlgorithm.class))
            .computeIfAbsent(hash.algorithm(), HashTable.Builder::new)
            .add(hash);
        count += hash.kind() == HashSignature.Kind.ALLOWED_FILE ? 0 : 1;
      } else if (signature instanceof Signature.Ignore ignore) {
        ignored.add(ignore.name());
      } else if (signature instanceof Signature.MacroMember member) {
        macros.computeIfAbsent(member.group(), group -> new ArrayList<>()).add(member.pattern());
      } else if (signature instanceof Signature.Magic magic) {
        magics.add(magic);
      } else if (signature instanceof Signature.TypeMarker marker) {
        typeMarkers.add(Rule.of(marker.type().name(), Target.ANY, marker.pattern()));
      }
    }

    /** The number of signatures that can give a hit. */
    public long signatureCount() {
      return count;
    }

    public Index build() {
      Map<HashSignature.Kind, Map<HashAlgorithm, HashTable>> tables =
          new EnumMap<>(HashSignature.Kind.class);
      hashes.forEach(
          (kind, builders) ->
              builders.forEach(
                  (algorithm, builder) ->
                      tables
                          .computeIfAbsent(kind, each -> new EnumMap<>(HashAlgorithm.class))
                          .put(algorithm, builder.build())));
      return new Index(
          new RuleIndex(rules),
          memberRules,
          tables,
          magics,
          new RuleIndex(typeMarkers),
          ignored,
          macros,
          new Profile());
    }
  }
}
