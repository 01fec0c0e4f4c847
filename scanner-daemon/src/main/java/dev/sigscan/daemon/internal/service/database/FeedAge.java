package dev.sigscan.daemon.internal.service.database;

import dev.sigscan.Database;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalInt;

/** Refuses a feed that nobody has updated. */
public final class FeedAge {
  private FeedAge() {}

  /** Throws if the feed was built too long ago. A database without a feed has no age. */
  public static void require(Database database, OptionalInt maxDays) throws IOException {
    Instant oldest = Instant.now().minus(Duration.ofDays(maxDays.orElse(0)));
    if (maxDays.isPresent()
        && database.feedVersion().filter(feed -> feed.built().isBefore(oldest)).isPresent()) {
      throw new IOException("Virus database is older than " + maxDays.getAsInt() + " days!");
    }
  }
}
