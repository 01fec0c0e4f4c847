package dev.sigscan.daemon.internal.protocol.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * One open JSON request. It sends the replies, which end in a single {@code done} or {@code error},
 * and can stop or resume the work behind them.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class OpenRequest {
  private final JsonNode id;
  private final Channel channel;
  private final Executor loop;
  private final Consumer<OpenRequest> onEnd;
  private Consumer<EndReason> stopper = this::fail;
  private Runnable resumer = () -> {};
  private boolean ended;

  OpenRequest(JsonNode id, Channel channel, Executor loop, Consumer<OpenRequest> onEnd) {
    this.id = id;
    this.channel = channel;
    this.loop = loop;
    this.onEnd = onEnd;
  }

  JsonNode id() {
    return id;
  }

  /** Says how to stop the work behind this request, and how to resume it after a lack of room. */
  void attach(Consumer<EndReason> stopper, Runnable resumer) {
    this.stopper = stopper;
    this.resumer = resumer;
  }

  void stop(EndReason reason) {
    stopper.accept(reason);
  }

  void resume() {
    resumer.run();
  }

  /** Whether the client keeps up. Replies still on their way to the event loop count too. */
  boolean hasRoom() {
    return channel.isWritable();
  }

  /** Sends a reply from any thread, which also does the work of encoding it. */
  void send(String type, JsonFields fields) {
    JsonFields reply =
        json -> {
          json.writeFieldName("id");
          json.writeTree(id);
          json.writeStringField("type", type);
          fields.write(json);
        };
    byte[] line = JsonFields.line(FrameDecoder.JSON.getFactory(), reply);
    channel.writeAndFlush(Unpooled.wrappedBuffer(line));
  }

  /** Ends the request. Like {@code fail}, it runs on the event loop, and only the first counts. */
  void done(JsonFields fields) {
    end("done", fields);
  }

  void fail(ErrorCode code, String message) {
    end(
        "error",
        json -> {
          json.writeStringField("code", code.text());
          json.writeStringField("message", message);
        });
  }

  void fail(EndReason reason) {
    switch (reason) {
      case CANCELLED -> fail(ErrorCode.CANCELLED, "the request was cancelled");
      case SHUTTING_DOWN -> fail(ErrorCode.SHUTTING_DOWN, "the daemon is shutting down");
      case FAILED, COMPLETED ->
          fail(ErrorCode.INTERNAL, "the request failed; see the daemon's log");
    }
  }

  /** Runs a task on the event loop, after the replies that have been sent so far. */
  void later(Runnable task) {
    loop.execute(task);
  }

  private void end(String type, JsonFields fields) {
    if (!ended) {
      ended = true;
      send(type, fields);
      onEnd.accept(this);
    }
  }
}
