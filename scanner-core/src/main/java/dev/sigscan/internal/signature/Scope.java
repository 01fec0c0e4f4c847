package dev.sigscan.internal.signature;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The contents that a rule applies to.
 *
 * @param container the type directly around the content, with {@link FileType#ANY} for none
 * @param intermediates the innermost types around it, from the outside in
 * @param handler if set, a match has the content treated as this type too
 */
public record Scope(
    Target target,
    Range fileSize,
    Range entryPoint,
    Range sections,
    @Nullable FileType container,
    List<FileType> intermediates,
    @Nullable FileType handler) {
  private static final Map<Target, Scope> PLAIN = new EnumMap<>(Target.class);

  static {
    for (Target target : Target.values()) {
      PLAIN.put(target, new Scope(target, Range.ALL, Range.ALL, Range.ALL, null, List.of(), null));
    }
  }

  /** Every content of one target. */
  public static Scope of(Target target) {
    return Objects.requireNonNull(PLAIN.get(target));
  }
}
