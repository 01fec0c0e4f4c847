package dev.sigscan.daemon.internal.action;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.QuarantineLimits;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.quarantine.Inventory;
import dev.sigscan.daemon.internal.quarantine.NoSuchItemException;
import dev.sigscan.daemon.internal.quarantine.Quarantine;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the quarantine within its limits by destroying the oldest items. For one thread. */
final class QuarantineRetention {
  private static final Logger LOG = LoggerFactory.getLogger(QuarantineRetention.class);

  private final Quarantine quarantine;
  private final QuarantineLimits limits;
  private final AuditEvents audit;

  QuarantineRetention(Quarantine quarantine, QuarantineLimits limits, AuditEvents audit) {
    this.quarantine = quarantine;
    this.limits = limits;
    this.audit = audit;
  }

  void enforce(Instant now) {
    Instant keptSince = limits.age().map(now::minus).orElse(Instant.MIN);
    if (excess() > 0) {
      // What is already gone must not cost another item its place.
      quarantine.forgetMissing();
    }
    for (Inventory.Entry item : quarantine.inventory().oldestFirst()) {
      if (item.taken().isBefore(keptSince) && !expire(item.id(), "quarantine-days")) {
        return;
      }
    }
    for (Inventory.Entry item : quarantine.inventory().oldestFirst()) {
      if (excess() <= 0 || !expire(item.id(), "quarantine-size")) {
        return;
      }
    }
  }

  private long excess() {
    return quarantine.inventory().usage().bytes() - limits.size().orElse(Long.MAX_VALUE);
  }

  /** False after a failure, when going on would destroy newer items in this one's place. */
  private boolean expire(String id, String limit) {
    try {
      Optional<Path> path = quarantine.delete(id);
      LOG.warn(
          "Deleted quarantine item {} ({}) because of '{}'",
          id,
          path.map(file -> SafeText.of(file)).orElse("damaged"),
          limit);
      audit.command("expired", id, path, limit);
      return true;
    } catch (NoSuchItemException removedByHand) {
      quarantine.forgetMissing();
      return true;
    } catch (IOException e) {
      LOG.error("Cannot delete quarantine item {}: {}", id, SafeText.of(Problem.of(e).message()));
      return false;
    }
  }
}
