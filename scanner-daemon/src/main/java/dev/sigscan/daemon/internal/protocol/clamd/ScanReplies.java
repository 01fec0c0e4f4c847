package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import dev.sigscan.daemon.internal.service.ReportSink;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import dev.sigscan.text.Plural;
import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Sends the lines of one scan command. It ends in OK only if there was nothing else to say. Errors
 * come last, since some clients read only the first line and would miss a find.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class ScanReplies<R> implements ReportSink<R> {
  private static final int MAX_HELD_CHARS = 1 << 20;

  /** The lines for one report; none if it is OK. */
  private final Function<R, List<String>> wording;

  private final Channel channel;
  private final ReplyFraming form;
  private final String subject;
  private final boolean stopAtFirstFind;
  private final CompletableFuture<Boolean> answered = new CompletableFuture<>();
  private final List<String> errors = new ArrayList<>();
  private long errorChars;
  private long unlistedErrors;
  private boolean allOk = true;

  ScanReplies(
      Channel channel,
      ReplyFraming form,
      String subject,
      boolean stopAtFirstFind,
      Function<R, List<String>> wording) {
    this.channel = channel;
    this.form = form;
    this.subject = subject;
    this.stopAtFirstFind = stopAtFirstFind;
    this.wording = wording;
  }

  /** Runs the action on the event loop, after the last line. The job may still be running. */
  void whenAnswered(Runnable action) {
    answered.thenRunAsync(action, channel.eventLoop());
  }

  @Override
  public boolean hasRoom() {
    return channel.isWritable() && !answered.isDone();
  }

  @Override
  public synchronized void accept(R report) {
    List<String> lines = wording.apply(report);
    if (lines.isEmpty() || answered.isDone()) {
      return;
    }
    allOk &= lines.get(0).endsWith(ClamdVerdicts.NOTE);
    if (lines.get(0).endsWith(ClamdVerdicts.ERROR)) {
      hold(lines.get(0));
      return;
    }
    channel.writeAndFlush(form.encode(lines));
    if (stopAtFirstFind && lines.get(0).endsWith(ClamdVerdicts.FOUND)) {
      answered.complete(true);
    }
  }

  private void hold(String error) {
    errorChars += error.length();
    if (errorChars <= MAX_HELD_CHARS) {
      errors.add(error);
    } else {
      unlistedErrors++;
    }
  }

  @Override
  public synchronized void end(EndReason ending) {
    if (unlistedErrors > 0) {
      errors.add(
          subject
              + ": See the log for "
              + Plural.of(unlistedErrors, "more failure")
              + ClamdVerdicts.ERROR);
    }
    if (!answered.isDone() && !errors.isEmpty()) {
      channel.writeAndFlush(form.encode(errors));
    }
    if (!answered.isDone() && (allOk || ending != EndReason.COMPLETED)) {
      channel.writeAndFlush(form.encode(List.of(subject + ": " + lastWords(ending))));
    }
    answered.complete(true);
  }

  static String lastWords(EndReason ending) {
    return switch (ending) {
      case COMPLETED -> "OK";
      case CANCELLED -> "The scan was cancelled ERROR";
      case SHUTTING_DOWN -> "The daemon is shutting down ERROR";
      case FAILED -> "Internal failure ERROR";
    };
  }
}
