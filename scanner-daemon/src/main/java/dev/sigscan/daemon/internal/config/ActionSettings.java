package dev.sigscan.daemon.internal.config;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What is done about a file that is not clean.
 *
 * @param quarantine whether infected files are moved away
 * @param requests whether the scans that clients ask for are audited and given to the hooks too
 * @param command a program and its arguments; empty for none
 * @param hookTime how long the command, or the webhook, may take for one report
 * @param auditSize the bytes after which the audit log is rotated
 * @param auditFiles how many rotated audit logs are kept
 */
public record ActionSettings(
    boolean quarantine,
    boolean requests,
    List<String> command,
    Optional<URI> webhook,
    Duration hookTime,
    long auditSize,
    int auditFiles,
    QuarantineLimits quarantineLimits) {
  public static final ActionSettings DEFAULTS =
      new ActionSettings(
          false,
          false,
          List.of(),
          Optional.empty(),
          Duration.ofSeconds(10),
          16L << 20,
          5,
          QuarantineLimits.NONE);

  public ActionSettings withQuarantine() {
    return new ActionSettings(
        true, requests, command, webhook, hookTime, auditSize, auditFiles, quarantineLimits);
  }
}
