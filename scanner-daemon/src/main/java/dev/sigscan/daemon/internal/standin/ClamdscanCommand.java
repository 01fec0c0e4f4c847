package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.config.source.ClamdConfOptions;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.protocol.clamd.ClamdStatusText;
import dev.sigscan.daemon.internal.service.worker.OrderedScans;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * {@code sigscan clamdscan}: has a daemon scan files, with the flags and output of ClamAV's client.
 */
final class ClamdscanCommand {
  private static final int PARALLEL_REQUESTS = 8;

  private final ParsedFlags arguments;
  private final Console console;
  private final ClamdConfOptions conf;
  private final ClamdClient daemon;
  private final ScanSummary summary = new ScanSummary();

  private ClamdscanCommand(ParsedFlags arguments, Console console, ClamdConfOptions conf)
      throws ConfigException {
    this.arguments = arguments;
    this.console = console;
    this.conf = conf;
    daemon = new ClamdClient(conf);
  }

  static int run(ParsedFlags arguments, Console console)
      throws UsageException, ConfigException, IOException, InterruptedException {
    try (ScanPrinter unlogged = ScanPrinter.unlogged(arguments, console)) {
      for (String warning : arguments.warnings()) {
        unlogged.alwaysWarn(warning);
      }
      return new ClamdscanCommand(arguments, console, readConf(arguments)).run(unlogged);
    }
  }

  private static ClamdConfOptions readConf(ParsedFlags arguments)
      throws UsageException, ConfigException {
    String word = arguments.value("config-file").orElse(ClamdConfOptions.DEFAULT_FILE.toString());
    Path file = RawPaths.absolute(ParsedFlags.toPath(word));
    if (!Files.isReadable(file)) {
      throw new UsageException("ERROR: Can't parse clamd configuration file " + word);
    }
    return ClamdConfOptions.read(file);
  }

  private int run(ScanPrinter unlogged)
      throws UsageException, ConfigException, IOException, InterruptedException {
    if (arguments.has("version")) {
      ClamdReply answer = ClamdReply.to(() -> daemon.ask("VERSION"));
      answer.tellFailure(unlogged);
      console.print(
          answer.lines().stream().findFirst().orElse(ClamdStatusText.version(Optional.empty())));
      return 0;
    } else if (arguments.value("ping").isPresent() && !arguments.has("wait")) {
      return PingLoop.await(arguments, daemon, unlogged);
    }
    try (ScanPrinter out = new ScanPrinter(arguments, console)) {
      if (arguments.value("log").isPresent()) {
        out.say("-".repeat(38));
      }
      if (arguments.has("reload")) {
        return reload(out);
      }
      Optional<FileAction> action = FileAction.of(arguments);
      int status = arguments.has("wait") ? PingLoop.await(arguments, daemon, out) : 0;
      if (status == 0) {
        scanAll(action, out);
        status = summary.exitStatus();
      }
      if (!arguments.has("no-summary")) {
        summary.print(out, List.of(), List.of());
      }
      return status;
    }
  }

  private int reload(ScanPrinter out) throws IOException {
    ClamdReply answer = ClamdReply.to(() -> daemon.ask("RELOAD"));
    answer.tellFailure(out);
    summary.failed = !answer.lines().equals(List.of("RELOADING"));
    if (summary.failed && answer.failure().isEmpty()) {
      out.error("Clamd did not reload the database");
    }
    return summary.exitStatus();
  }

  private void scanAll(Optional<FileAction> action, ScanPrinter out)
      throws ConfigException, IOException, InterruptedException {
    if (action.isPresent() && arguments.has("allmatch")) {
      out.warn("--allmatch is ignored when quarantine actions are enabled.");
    }
    Optional<List<String>> words = Operands.of(arguments, console, out);
    summary.failed = words.isEmpty();
    daemon.greet();
    try (OrderedScans requests =
        new OrderedScans(
            arguments.has("multiscan") ? PARALLEL_REQUESTS : 1, ClamscanWalk.MOST_OPEN_FILES)) {
      ClamdscanRun scans =
          new ClamdscanRun(arguments, conf, daemon, requests, action, out, summary);
      for (String word : words.orElse(List.of())) {
        if (!Operands.isStandardInput(arguments, word)) {
          scans.path(word);
        } else if (arguments.operands().size() == 1) {
          scans.standardInput(console.in());
        } else {
          summary.failed = true;
          out.error("Scanning from standard input requires \"-\" to be the only file argument");
        }
      }
    }
  }
}
