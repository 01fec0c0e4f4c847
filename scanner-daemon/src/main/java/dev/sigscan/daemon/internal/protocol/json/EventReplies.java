package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.EventBus;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import java.nio.file.Path;

/** Sends events to one subscriber, no faster than it reads them. */
final class EventReplies {
  private final OpenRequest exchange;
  private final EventBus.Subscription subscription;
  private boolean stopped;

  EventReplies(OpenRequest exchange, EventBus events) {
    this.exchange = exchange;
    this.subscription = events.subscribe(() -> exchange.later(this::drain));
  }

  void start() {
    exchange.attach(this::stop, this::drain);
    exchange.send("subscribed", JsonFields.NONE);
  }

  private void stop(EndReason reason) {
    subscription.close();
    drain();
    stopped = true;
    exchange.fail(reason);
  }

  private void drain() {
    for (Event event; !stopped && exchange.hasRoom() && (event = subscription.poll()) != null; ) {
      send(event);
    }
  }

  private static JsonFields aboutFile(Path path, String field, String value) {
    return json -> {
      ReportJson.writePath(json, RawPaths.bytes(path));
      json.writeStringField(field, value);
    };
  }

  private void send(Event event) {
    if (event instanceof Event.Scanned scanned) {
      exchange.send("report", json -> ReportJson.writeFields(json, scanned.file()));
    } else if (event instanceof Event.Quarantined taken) {
      exchange.send("quarantined", aboutFile(taken.path(), "item", taken.item()));
    } else if (event instanceof Event.NotQuarantined left) {
      exchange.send("not-quarantined", aboutFile(left.path(), "reason", left.reason()));
    } else if (event instanceof Event.Reloaded reloaded) {
      exchange.send("reloaded", StatusJson.database(reloaded.database(), true));
    } else if (event instanceof Event.ReloadFailed failed) {
      exchange.send("reload-failed", json -> json.writeStringField("message", failed.message()));
    } else if (event instanceof Event.Overflow) {
      exchange.send("overflow", JsonFields.NONE);
    } else if (event instanceof Event.Lost lost) {
      exchange.send(
          "lost",
          json -> {
            json.writeNumberField("count", lost.count());
            json.writeNumberField("infected", lost.infected());
          });
    } else {
      throw new AssertionError(event);
    }
  }
}
