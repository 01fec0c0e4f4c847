package dev.sigscan.daemon.internal.action;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigscan.daemon.internal.quarantine.Quarantine;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.Threads;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The quarantine as administrators use it. Changes are audited. */
public final class QuarantineDesk implements Executor {
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Threads.named("quarantine"));
  private final Quarantine quarantine;
  private final Audit audit;

  QuarantineDesk(Quarantine quarantine, Audit audit) {
    this.quarantine = quarantine;
    this.audit = audit;
  }

  /** Runs a task on the desk's own thread. The other methods wait for disks, and belong there. */
  @Override
  public void execute(Runnable task) {
    thread.execute(task);
  }

  public List<String> ids() throws IOException {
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

  public void delete(String id, Caller caller) throws IOException {
    audit.command("deleted", id, quarantine.delete(id), caller.name());
  }

  void close() {
    thread.shutdownNow();
  }
}
