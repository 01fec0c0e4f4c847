package dev.sigscan.internal.report;

import dev.sigscan.Hit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A hit. */
public record ScanHit(
    String signature,
    long offset,
    long length,
    OptionalLong count,
    List<String> member,
    Optional<String> view,
    Details details)
    implements Hit {
  /** What only the hits of YARA rules have. */
  public record Details(List<String> tags, Map<String, Object> meta, List<StringMatch> strings) {
    public static final Details NONE = new Details(List.of(), Map.of(), List.of());
  }

  @Override
  public List<String> tags() {
    return details.tags();
  }

  @Override
  public Map<String, Object> meta() {
    return details.meta();
  }

  @Override
  public List<StringMatch> strings() {
    return details.strings();
  }
}
