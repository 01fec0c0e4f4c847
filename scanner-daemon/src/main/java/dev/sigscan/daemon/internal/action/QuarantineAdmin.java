package dev.sigscan.daemon.internal.action;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.QuarantineLimits;
import dev.sigscan.daemon.internal.quarantine.Inventory;
import dev.sigscan.daemon.internal.quarantine.Quarantine;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The administrator's operations on the quarantine: list, show, restore and delete. It audits each
 * change, and applies the limits on size and age in the background.
 */
public final class QuarantineAdmin implements Executor {
  private static final Logger LOG = LoggerFactory.getLogger(QuarantineAdmin.class);

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("quarantine"));
  private final Quarantine quarantine;
  private final AuditEvents audit;
  private final QuarantineLimits limits;
  private final QuarantineRetention retention;
  private final AtomicBoolean checkQueued = new AtomicBoolean();

  QuarantineAdmin(Quarantine quarantine, QuarantineLimits limits, AuditEvents audit) {
    this.limits = limits;
    this.retention = new QuarantineRetention(quarantine, limits, audit);
    this.quarantine = quarantine;
    this.audit = audit;
  }

  /**
   * Runs a task on the quarantine's own thread. The other methods wait for disks, and belong there.
   */
  @Override
  public void execute(Runnable task) {
    thread.execute(task);
  }

  /** Does not wait for the disk, so any thread may ask. */
  public Inventory.Usage usage() {
    return quarantine.inventory().usage();
  }

  public void require(String id) throws IOException {
    quarantine.requireSettled(id);
  }

  public List<String> ids() throws IOException {
    quarantine.forgetMissing();
    return quarantine.ids();
  }

  public void describe(String id, JsonGenerator json) throws IOException {
    quarantine.describe(id, json);
  }

  public Quarantine.Restored restore(String id, Caller caller) throws IOException {
    Quarantine.Restored restored = quarantine.restore(id);
    audit.command("restored", id, Optional.of(restored.path()), caller.name());
    return restored;
  }

  /**
   * Restores a file and allows its content. The allowing comes first, so that the watcher finds the
   * file clean, and is taken back if the file cannot be restored.
   *
   * @param allow the operation behind {@code db allow}
   */
  public Quarantine.Restored restoreAndAllow(String id, Caller caller, AdminOperation allow)
      throws IOException {
    Quarantine.Digest digest = quarantine.digest(id);
    ObjectNode request =
        JsonNodeFactory.instance
            .objectNode()
            .put("sha256", digest.sha256())
            .put("size", digest.size())
            .put("name", digest.name());
    AdminOperation.Items none = (type, fields) -> {};
    boolean wasNew = Boolean.TRUE.equals(allow.run(request, caller, none).get("changed"));
    Quarantine.Restored restored;
    try {
      restored = restore(id, caller);
    } catch (IOException e) {
      try {
        if (wasNew) {
          allow.run(request.put("undo", true), caller, none);
        }
      } catch (IOException stuck) {
        throw new IOException(
            Problem.of(e).message() + "; its content stays allowed: " + stuck.getMessage(), e);
      }
      throw e;
    }
    audit.command("allowed", id, Optional.of(restored.path()), caller.name());
    return restored;
  }

  public void delete(String id, Caller caller) throws IOException {
    audit.command("deleted", id, quarantine.delete(id), caller.name());
  }

  /** Applies the limits, if there are any, now and once a minute. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task deals with its own failures.
  void startChecks() {
    if (!limits.equals(QuarantineLimits.NONE)) {
      thread.scheduleWithFixedDelay(this::checkLimits, 0, 1, TimeUnit.MINUTES);
    }
  }

  /** Refuses a file that would push out every other item, and then itself. */
  void requireFits(long bytes) throws IOException {
    if (bytes > limits.size().orElse(Long.MAX_VALUE)) {
      throw new IOException("the file is larger than 'quarantine-size'");
    }
  }

  /** Told of each new item. */
  void onTaken() {
    if (limits.size().isPresent() && !checkQueued.getAndSet(true)) {
      try {
        execute(this::checkLimits);
      } catch (RejectedExecutionException stopping) {
        LOG.debug("The next start applies the quarantine's limits");
      }
    }
  }

  private void checkLimits() {
    checkQueued.set(false);
    try {
      retention.enforce(Instant.now());
    } catch (RuntimeException e) {
      LOG.error("Cannot apply the quarantine's limits", e);
    }
  }

  void close() {
    thread.shutdownNow();
  }
}
