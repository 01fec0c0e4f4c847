package dev.sigscan;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** One match of a signature. */
public interface Hit {
  /** The signature's name. It is untrusted text. */
  String signature();

  /** Bytes from the start of the innermost member, or of the view, to the start of the match. */
  long offset();

  /** The length of the match in bytes. */
  long length();

  /** How often the signature occurs; present in {@link Mode#COUNT} only. */
  OptionalLong count();

  /** The names that lead to the member that matched; empty for the content itself. */
  List<String> member();

  /** The normalised view that matched; empty for raw bytes. */
  Optional<String> view();

  /** A YARA rule's tags. */
  default List<String> tags() {
    return List.of();
  }

  /**
   * A YARA rule's metadata, in order. Each value is a String, a Long or a Boolean; that of a
   * repeated key is a List of those. It is untrusted text.
   */
  default Map<String, Object> meta() {
    return Map.of();
  }

  /** Where a YARA rule's strings occur, less the private ones: the first 100 places of each. */
  default List<StringMatch> strings() {
    return List.of();
  }

  /** The same hit, with what only the hits of YARA rules have. */
  default Hit withRuleDetails(
      List<String> tags, Map<String, Object> meta, List<StringMatch> strings) {
    return new HitRecord(
        signature(),
        offset(),
        length(),
        count(),
        member(),
        view(),
        List.copyOf(tags),
        meta.isEmpty() ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(meta)),
        List.copyOf(strings));
  }

  /** A hit that no scan has just made, such as one that was read from a stored report. */
  static Hit of(
      String signature,
      long offset,
      long length,
      OptionalLong count,
      List<String> member,
      Optional<String> view) {
    return new HitRecord(
        signature,
        offset,
        length,
        count,
        List.copyOf(member),
        view,
        List.of(),
        Map.of(),
        List.of());
  }

  /** One occurrence of a YARA rule's string, whose name is such as {@code $a}. */
  record StringMatch(String name, long offset, long length) {}
}
