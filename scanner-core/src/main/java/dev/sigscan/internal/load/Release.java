package dev.sigscan.internal.load;

import java.time.Instant;
import java.util.Comparator;

/**
 * Which edition of a database a container holds.
 *
 * @param name the file's name less its ending, such as "daily"
 */
public record Release(String name, long version, Instant built) {
  /** The greatest stands for the whole database: the daily one, else the newest. */
  static final Comparator<Release> PROMINENCE =
      Comparator.comparing((Release release) -> release.name().equalsIgnoreCase("daily"))
          .thenComparing(Release::built);
}
