package dev.sigscan.daemon.internal.protocol.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out one administrator's request about signatures or bundles, on a thread of its own. A
 * change is never stopped halfway; a listing is.
 */
final class AdminReplies {
  private static final Logger LOG = LoggerFactory.getLogger(AdminReplies.class);

  private final OpenRequest exchange;
  private @Nullable EndReason stopped;

  AdminReplies(OpenRequest exchange) {
    this.exchange = exchange;
  }

  void start(AdminOperation operation, JsonNode request, Caller caller) {
    exchange.attach(this::stop, this::wake);
    Threads.named("admin").newThread(() -> run(operation, request, caller)).start();
  }

  private void run(AdminOperation operation, JsonNode request, Caller caller) {
    try {
      JsonFields result = fields(operation.run(request, caller, this::send));
      exchange.later(() -> exchange.done(result));
    } catch (IOException e) {
      exchange.later(() -> fail(e));
    } catch (RuntimeException | Error e) {
      LOG.error("An admin's request failed", e);
      exchange.later(() -> exchange.fail(EndReason.FAILED));
    }
  }

  private synchronized void fail(IOException cause) {
    if (stopped != null) {
      exchange.fail(stopped);
    } else {
      exchange.fail(ErrorCode.UPDATE_FAILED, Problem.of(cause).message());
    }
  }

  private synchronized void send(String type, Map<String, ?> values) throws IOException {
    try {
      while (stopped == null && !exchange.hasRoom()) {
        wait();
      }
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
    if (stopped != null) {
      throw new InterruptedIOException();
    }
    exchange.send(type, fields(values));
  }

  private synchronized void stop(EndReason reason) {
    stopped = reason;
    notifyAll();
  }

  private synchronized void wake() {
    notifyAll();
  }

  private static JsonFields fields(Map<String, ?> values) {
    return json -> {
      for (Map.Entry<String, ?> field : values.entrySet()) {
        json.writeObjectField(field.getKey(), field.getValue());
      }
    };
  }
}
