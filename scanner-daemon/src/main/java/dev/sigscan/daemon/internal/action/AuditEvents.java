package dev.sigscan.daemon.internal.action;

import com.fasterxml.jackson.core.JsonFactory;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.service.RequestedScan;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Composes the JSON lines of the audit log, one for each report, quarantine command or failed hook.
 * A line that cannot be written goes to the daemon's log.
 */
final class AuditEvents {
  private static final Logger LOG = LoggerFactory.getLogger(AuditEvents.class);
  private static final int VERSION = 1;
  private static final JsonFactory JSON = new JsonFactory();

  private final AuditLog log;

  AuditEvents(AuditLog log) {
    this.log = log;
  }

  /** Returns the line, which is also what hooks get. */
  byte[] report(FileReport file, QuarantineOutcome outcome) {
    return write(
        "report",
        json -> {
          ReportJson.writeFields(json, file);
          outcome.writeFields(json);
        });
  }

  /** Returns the line, which is also what hooks get. */
  byte[] request(RequestedScan scan) {
    return write(
        "request",
        json -> {
          if (scan.name().length > 0) {
            ReportJson.writePath(json, scan.name());
          }
          ReportJson.writeFields(json, scan.report());
          json.writeStringField("via", scan.kind().name().toLowerCase(Locale.ROOT));
          json.writeStringField("by", scan.caller().identity());
        });
  }

  void command(String event, String item, Optional<Path> path, String caller) {
    write(
        event,
        json -> {
          json.writeStringField("item", item);
          if (path.isPresent()) {
            ReportJson.writePath(json, RawPaths.bytes(path.get()));
          }
          json.writeStringField("by", caller);
        });
  }

  void hookFailed(String hook, Path path, String reason) {
    LOG.warn("The {} failed for {}: {}", hook, SafeText.of(path), SafeText.of(reason));
    write(
        "hook-failed",
        json -> {
          json.writeStringField("hook", hook);
          ReportJson.writePath(json, RawPaths.bytes(path));
          json.writeStringField("reason", reason);
        });
  }

  private byte[] write(String event, JsonFields details) {
    byte[] line = line(event, details);
    // A stopping daemon interrupts its workers, and that would close the log's channel.
    boolean interrupted = Thread.interrupted();
    try {
      log.append(line);
    } catch (IOException e) {
      LOG.error(
          "Cannot write to the audit log ({}): {}",
          SafeText.of(Problem.of(e).message()),
          SafeText.of(line));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    return line;
  }

  private static byte[] line(String event, JsonFields details) {
    return JsonFields.line(
        JSON,
        json -> {
          json.writeNumberField("version", VERSION);
          json.writeStringField("time", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
          json.writeStringField("event", event);
          details.write(json);
        });
  }
}
