package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.action.QuarantineAdmin;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.quarantine.NoSuchItemException;
import dev.sigscan.daemon.internal.quarantine.Quarantine;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out one quarantine request, off the event loop. */
final class QuarantineReplies {
  private static final Logger LOG = LoggerFactory.getLogger(QuarantineReplies.class);

  private interface Task {
    void run() throws IOException;
  }

  private final QuarantineAdmin quarantine;
  private final OpenRequest exchange;
  private volatile boolean stopped;

  QuarantineReplies(QuarantineAdmin quarantine, OpenRequest exchange) {
    this.quarantine = quarantine;
    this.exchange = exchange;
  }

  void list() {
    Deque<String> unsent = new ArrayDeque<>();
    exchange.attach(this::stop, () -> submit(() -> send(unsent)));
    submit(
        () -> {
          unsent.addAll(quarantine.ids());
          send(unsent);
        });
  }

  void show(String id) {
    exchange.attach(this::stop, () -> {});
    submit(
        () -> {
          quarantine.require(id);
          sendItem(id);
          done(JsonFields.NONE);
        });
  }

  /** {@code allow} is the operation that allows the content too, if that is wanted. */
  void restore(String id, Caller caller, @Nullable AdminOperation allow) {
    change(
        () -> {
          Quarantine.Restored restored =
              allow == null
                  ? quarantine.restore(id, caller)
                  : quarantine.restoreAndAllow(id, caller, allow);
          done(
              json -> {
                json.writeStringField("restored", id);
                ReportJson.writePath(json, RawPaths.bytes(restored.path()));
                json.writeObjectField("warnings", restored.warnings());
                if (allow != null) {
                  json.writeBooleanField("allowed", true);
                }
              });
        });
  }

  void delete(String id, Caller caller) {
    change(
        () -> {
          quarantine.delete(id, caller);
          done(json -> json.writeStringField("deleted", id));
        });
  }

  /** A change cannot be cancelled: the reply must say what really happened. */
  private void change(Task task) {
    exchange.attach(
        reason -> {
          if (reason == EndReason.SHUTTING_DOWN) {
            stop(reason);
          }
        },
        () -> {});
    submit(task);
  }

  private void send(Deque<String> unsent) {
    while (!stopped && !unsent.isEmpty() && exchange.hasRoom()) {
      sendItem(unsent.remove());
    }
    if (unsent.isEmpty()) {
      done(JsonFields.NONE);
    }
  }

  private void sendItem(String id) {
    exchange.send(
        "item",
        json -> {
          json.writeFieldName("item");
          quarantine.describe(id, json);
        });
  }

  /** It ends on the quarantine's thread, so that no item can follow the last reply. */
  private void stop(EndReason reason) {
    stopped = true;
    execute(() -> exchange.later(() -> exchange.fail(reason)));
  }

  private void done(JsonFields fields) {
    exchange.later(() -> exchange.done(fields));
  }

  private void submit(Task task) {
    execute(
        () -> {
          try {
            if (!stopped) {
              task.run();
            }
          } catch (IOException e) {
            ErrorCode code =
                e instanceof NoSuchItemException
                    ? ErrorCode.NO_SUCH_ITEM
                    : ErrorCode.QUARANTINE_FAILED;
            exchange.later(() -> exchange.fail(code, Problem.of(e).message()));
          } catch (RuntimeException e) {
            LOG.error("A quarantine request failed", e);
            exchange.later(() -> exchange.fail(EndReason.FAILED));
          }
        });
  }

  private void execute(Runnable task) {
    try {
      quarantine.execute(task);
    } catch (RejectedExecutionException closed) {
      exchange.fail(EndReason.SHUTTING_DOWN);
    }
  }
}
