package dev.sigscan.daemon.internal.action;

import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.ActionSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.files.FailureText;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.quarantine.FileChangedException;
import dev.sigscan.daemon.internal.quarantine.Quarantine;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.RequestedScan;
import dev.sigscan.daemon.internal.service.ScanObserver;
import dev.sigscan.daemon.internal.service.ScanService;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the daemon does about a file that is not clean: it writes an audit line, runs the hooks and,
 * if the file is watched and infected, quarantines it. Thread-safe.
 */
public final class Actions implements ScanObserver, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Actions.class);
  private static final int MAX_RESCANS = 3;
  private static final Duration VIRUS_EVENT_TIME = Duration.ofMinutes(5);

  private final Config config;
  private final ScanService service;
  private final Quarantine quarantine;
  private final AuditEvents audit;
  private final QuarantineAdmin quarantineAdmin;
  private final List<HookQueue> hooks = new ArrayList<>();
  private final Optional<HookQueue> virusEvent;
  private final ClamdVerdicts verdicts;

  private Actions(Config config, ScanService service, Quarantine quarantine) {

    this.config = config;
    this.service = service;
    this.quarantine = quarantine;
    this.audit =
        new AuditEvents(
            new AuditLog(
                config.state().resolve("audit.jsonl"),
                config.get(ActionSettings.AUDIT_SIZE),
                config.get(ActionSettings.AUDIT_FILES)));
    this.quarantineAdmin =
        new QuarantineAdmin(quarantine, ActionSettings.quarantineLimits(config), audit);
    quarantineAdmin.startChecks();
    if (!config.get(ActionSettings.COMMAND).isEmpty()) {
      addHook("command", new CommandHook(config.get(ActionSettings.COMMAND)));
    }
    config
        .get(ActionSettings.WEBHOOK)
        .ifPresent(address -> addHook("webhook", new WebHook(address)));
    this.verdicts = ClamdVerdicts.of(service);
    this.virusEvent =
        config
            .process()
            .virusEvent()
            .map(command -> queue("VirusEvent", VirusEvent.hook(command), VIRUS_EVENT_TIME));
  }

  /** Repairs the quarantine after a crash, so it must come before the watcher's first walk. */
  public static Actions open(Config config, ScanService service) throws IOException {
    Path home = config.state().resolve("quarantine");
    try {
      return new Actions(config, service, Quarantine.open(home));
    } catch (IOException e) {
      throw FailureText.cannot("use", home, e);
    }
  }

  /** Acts on a report that is not clean. {@code file} is null if it could not be opened. */
  public void onReport(Path path, @Nullable OpenFile file, Report report) {
    QuarantineOutcome outcome;
    if (!config.get(ActionSettings.QUARANTINE)) {
      outcome = QuarantineOutcome.left("quarantine is off");
    } else if (report.verdict() != Verdict.INFECTED || file == null) {
      outcome = QuarantineOutcome.left("only infected files are quarantined");
    } else {
      outcome = quarantine(path, file, report, MAX_RESCANS);
      announce(path, outcome);
    }
    byte[] line = audit.report(new FileReport(path, report), outcome);
    hooks.forEach(hook -> hook.offer(path, line));
    runVirusEvent(path, report);
  }

  @Override
  public void requested(RequestedScan scan, long startedAt) {
    if (scan.report().verdict() == Verdict.CLEAN) {
      return;
    }
    // A client chooses the name of its stream, so a script must not take that for a file.
    boolean hasPath = scan.kind() != RequestedScan.Kind.STREAM && scan.name().length > 0;
    Path file = hasPath ? RawPaths.of(scan.name()) : Path.of("stream");
    if (config.get(ActionSettings.REQUESTS)) {
      byte[] line = audit.request(scan);
      hooks.forEach(hook -> hook.offer(file, line));
    }
    runVirusEvent(file, scan.report());
  }

  private void runVirusEvent(Path path, Report report) {
    virusEvent.ifPresent(
        queue ->
            verdicts
                .findings(report)
                .findFirst()
                .ifPresent(
                    name -> queue.offer(path, VirusEvent.input(name, RawPaths.bytes(path)))));
  }

  /** The folders that must never be watched. */
  public List<Path> ownPaths() {
    return List.of(config.state(), config.get(ConfigKeys.CACHE_FOLDER));
  }

  /** Whether the quarantine is using this name just now. Ask before opening a file, and skip it. */
  public boolean isInTransit(Path path) {
    return quarantine.isInTransit(path);
  }

  public QuarantineAdmin quarantineAdmin() {
    return quarantineAdmin;
  }

  @Override
  public void close() {
    quarantineAdmin.close();
    hooks.forEach(HookQueue::close);
    virusEvent.ifPresent(HookQueue::close);
  }

  private void addHook(String name, Hook hook) {
    hooks.add(queue(name, hook, config.get(ActionSettings.HOOK_TIME)));
  }

  private HookQueue queue(String name, Hook hook, Duration limit) {
    return new HookQueue(hook, limit, (path, reason) -> audit.hookFailed(name, path, reason));
  }

  private QuarantineOutcome quarantine(Path path, OpenFile file, Report report, int rescans) {
    try {
      if (quarantine.wasRestored(file)) {
        return QuarantineOutcome.left("the file was restored, and has not changed since");
      }
      quarantineAdmin.requireFits(file.status().size());
      String item = quarantine.take(path, file, report);
      quarantineAdmin.onTaken();
      return QuarantineOutcome.quarantined(item);
    } catch (FileChangedException e) {
      QuarantineOutcome left = QuarantineOutcome.left(Problem.of(e).message());
      return rescans == 0 ? left : rescan(path, file, rescans - 1).orElse(left);
    } catch (IOException e) {
      return QuarantineOutcome.left(Problem.of(e).message());
    }
  }

  /** A chmod, or the removal of another hard link, changes the ctime and may bring no new scan. */
  private Optional<QuarantineOutcome> rescan(Path path, OpenFile scanned, int rescans) {
    try (OpenFile file = OpenFile.openNoFollow(path)) {
      if (!file.status().isSameFile(scanned.status())) {
        return Optional.empty();
      }
      ScanOptions options = service.defaultOptions().withPath(RawPaths.text(path));
      Report report = service.supervise(() -> service.scanner(options).scan(file.channel()));
      return report.verdict() == Verdict.INFECTED
          ? Optional.of(quarantine(path, file, report, rescans))
          : Optional.empty();
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  private void announce(Path path, QuarantineOutcome outcome) {
    if (outcome.item() != null) {
      LOG.warn("{}: quarantined as {}", SafeText.of(path), outcome.item());
      service.events().publish(new Event.Quarantined(path, outcome.item()));
    } else if (outcome.reason() != null) {
      LOG.warn("{}: not quarantined: {}", SafeText.of(path), SafeText.of(outcome.reason()));
      service.events().publish(new Event.NotQuarantined(path, outcome.reason()));
    }
  }
}
