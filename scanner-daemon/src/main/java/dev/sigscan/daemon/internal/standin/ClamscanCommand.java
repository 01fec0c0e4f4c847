package dev.sigscan.daemon.internal.standin;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.Hit;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.protocol.clamd.ClamdStatusText;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import dev.sigscan.daemon.internal.service.database.FeedAge;
import dev.sigscan.daemon.internal.service.worker.OrderedScans;
import dev.sigscan.signatures.SignatureFiles;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * {@code sigscan clamscan}: scans files in this process, with the flags and output of ClamAV's
 * scanner.
 */
final class ClamscanCommand implements ClamscanWalk.Visitor {
  private static final int CANNOT_OPEN_LIST = 54;
  private static final double MEGABYTE = 1 << 20;

  private final ParsedFlags arguments;
  private final Console console;
  private final ScanPrinter out;
  private final ScanSummary summary;
  private final Optional<FileAction> action;
  private final OrderedScans scans;
  private final WalkRules rules;
  private final ScanOptions options;
  private final Database database;
  private final ClamdVerdicts verdicts;
  private final Totals totals = new Totals();

  /** The counts that only clamscan's summary has. */
  private static final class Totals {
    long signatures;
    long folders;
    long files;
    long bytes;
  }

  private ClamscanCommand(
      ParsedFlags arguments,
      Console console,
      ScanPrinter out,
      OrderedScans scans,
      ScanSummary summary)
      throws UsageException, IOException, DatabaseException {
    ClamscanSettings settings = new ClamscanSettings(arguments);
    this.arguments = arguments;
    this.console = console;
    this.out = out;
    this.scans = scans;
    this.summary = summary;
    action = FileAction.of(arguments);
    rules = settings.walkRules();
    options = scans.sharing(settings.scanOptions());
    database = Database.load(settings.databases(), settings.loadOptions());
    FeedAge.require(database, settings.maxFeedDays());
    verdicts = settings.verdicts(database);
  }

  static int run(ParsedFlags arguments, Console console)
      throws UsageException, IOException, InterruptedException {
    if (arguments.has("version")) {
      console.print(
          ClamdStatusText.version(
              SignatureFiles.feedVersion(new ClamscanSettings(arguments).databases())));
      return 0;
    }
    try (ScanPrinter out = new ScanPrinter(arguments, console);
        OrderedScans scans =
            new OrderedScans(
                Runtime.getRuntime().availableProcessors(), ClamscanWalk.MOST_OPEN_FILES)) {
      out.log("\n" + "-".repeat(79) + "\n");
      for (String warning : arguments.warnings()) {
        out.alwaysWarn(warning);
      }
      ScanSummary summary = new ScanSummary();
      ClamscanCommand command;
      try {
        command = new ClamscanCommand(arguments, console, out, scans, summary);
      } catch (IOException | DatabaseException e) {
        out.error(SafeText.of(String.valueOf(e.getMessage())));
        summary.failed = true;
        printSummary(arguments, out, summary, new Totals());
        return summary.exitStatus();
      }
      return command.scanAll();
    }
  }

  private int scanAll() throws IOException, InterruptedException {
    warnOfSignaturesLeftOut();
    totals.signatures = database.signatureCount();
    Optional<List<String>> words = Operands.of(arguments, console, out);
    ClamscanWalk walk = new ClamscanWalk(rules, this);
    for (String word : words.orElse(List.of())) {
      if (Operands.isStandardInput(arguments, word)) {
        Scanner scanner = new Scanner(database, options);
        scans.scan(
            runner -> runner.run(() -> scanner.scan(console.in())),
            report -> {
              if (tell("stdin", report, !arguments.has("infected"))) {
                ring();
              }
            });
        scans.finish();
      } else {
        walk.through(word);
      }
      if (action.isPresent()) {
        // The next path may lead to a file that is about to go.
        scans.finish();
      }
    }
    scans.finish();
    printSummary(arguments, out, summary, totals);
    return words.isPresent() ? summary.exitStatus() : CANNOT_OPEN_LIST;
  }

  /** Every feed has kinds that do not run, and cron mails whatever is printed. */
  private void warnOfSignaturesLeftOut() throws IOException {
    if (!database.diagnostics().isEmpty()) {
      out.warn(
          "Skipped "
              + Plural.of(database.diagnostics().size(), "faulty signature")
              + "; see 'sigscan db check'");
    }
    Map<String, ?> kinds = new TreeMap<>(database.unsupported());
    kinds.keySet().removeIf(kind -> kind.endsWith("(switched off)"));
    if (arguments.has("verbose") && !kinds.isEmpty()) {
      out.warn("Signatures left out, by kind: " + SafeText.of(kinds.toString()));
    }
  }

  @Override
  public boolean wants(ClamscanWalk.Entry entry) throws IOException, InterruptedException {
    if (action.isPresent() && action.get().isInto(entry.real())) {
      // Otherwise chance would decide which of the copies the listing has.
      scans.finish();
    }
    return true;
  }

  @Override
  public void entered() {
    totals.folders++;
  }

  @Override
  public void file(ClamscanWalk.OpenedEntry file) throws IOException, InterruptedException {
    Scanner scanner =
        new Scanner(database, options.withPath(RawPaths.text(ParsedFlags.toPath(file.name()))));
    scans.scan(
        runner -> runner.run(() -> scanner.scan(file.content().channel())),
        report -> {
          try {
            conclude(file, report);
          } finally {
            file.content().close();
          }
        });
  }

  private void conclude(ClamscanWalk.OpenedEntry file, Report report) throws IOException {
    String name = ParsedFlags.shown(file.name());
    if (arguments.has("verbose")) {
      out.say("Scanning " + name);
    }
    if (!tell(name, report, !arguments.has("infected", "suppress-ok-results"))) {
      return;
    }
    if (arguments.has("archive-verbose")) {
      out.say(name + place(report) + ": " + verdicts.of(report).get(0));
    }
    ring();
    if (action.isPresent()) {
      // The original has these two words the wrong way round.
      action
          .get()
          .apply(file, out)
          .map(word -> word.equals("removed") ? word : word.equals("moved") ? "copied" : "moved")
          .ifPresent(summary::countNot);
    }
  }

  private void ring() {
    if (arguments.has("bell")) {
      console.ring();
    }
  }

  /** The members that lead to the first hit, with their number before the last. */
  private static String place(Report report) {
    List<String> members = report.hits().stream().findFirst().map(Hit::member).orElse(List.of());
    StringBuilder place = new StringBuilder();
    for (int at = 0; at < members.size(); at++) {
      place
          .append(at + 1 < members.size() ? "!" : "!(" + members.size() + ")")
          .append(SafeText.of(members.get(at)));
    }
    return members.isEmpty() ? "!(0)" : place.toString();
  }

  /** Returns whether the file counts as infected. */
  private boolean tell(String name, Report report, boolean showsOk) throws IOException {
    List<String> results = verdicts.of(report);
    boolean found = verdicts.findings(report).findAny().isPresent();
    totals.bytes += report.size();
    if (found) {
      totals.files++;
      summary.infected++;
      for (String result : results) {
        out.say(name + ": " + result);
      }

    } else if (results.isEmpty()) {
      totals.files++;
      if (showsOk) {
        out.show(name + ": OK");
      }
      if (report.verdict() == Verdict.INCOMPLETE) {
        summary.unread++;
        out.alwaysWarn(name + ": " + ClamdVerdicts.unreadNote(report));
      }
    } else {
      summary.errors++;
      out.sayUnlessOnlyInfected(name + ": " + results.get(0));
    }
    return found;
  }

  @Override
  public void skipped(ClamscanWalk.Skipped skipped) throws IOException, InterruptedException {
    scans.inTurn(skipped, this::tellSkipped);
  }

  private void tellSkipped(ClamscanWalk.Skipped skipped) throws IOException {
    String name = ParsedFlags.shown(skipped.name());
    String reason = skipped.failure() == null ? "" : Errno.text(skipped.failure());
    switch (skipped.why()) {
      case BROKEN_LINK, TOO_DEEP -> {}
      case LINK, LINK_TO_OTHER_KIND -> out.sayUnlessOnlyInfected(name + ": Symbolic link");
      case EXCLUDED -> out.sayUnlessOnlyInfected(name + ": Excluded");
      case PROC -> out.sayUnlessOnlyInfected(name + ": Excluded (/proc)");
      case EMPTY -> out.sayUnlessOnlyInfected(name + ": Empty file");
      case SPECIAL_FILE -> {
        if (skipped.named()) {
          summary.failed = true;
          out.warn(name + ": Not supported file type");
        }
      }
      case MISSING -> {
        summary.failed = true;
        console.note(name.isEmpty() ? reason : name + ": " + reason);
        out.warn(name + ": Can't access file");
      }
      case FOLDER_FAILED -> {
        summary.errors++;
        out.sayUnlessOnlyInfected(name + ": Can't open directory.");
      }
      case FILE_FAILED -> {
        summary.errors++;
        if (action.isPresent()) {
          FileAction.tellUnopened(skipped.name(), out);
        } else if (skipped.failure() instanceof AccessDeniedException) {
          out.sayUnlessOnlyInfected(name + ": Access denied");
        } else {
          out.warn("Can't open file " + name + ": " + reason);
        }
      }
    }
  }

  private static void printSummary(
      ParsedFlags arguments, ScanPrinter out, ScanSummary summary, Totals totals)
      throws IOException {
    if (arguments.has("no-summary")) {
      return;
    }
    String megabytes = String.format(Locale.ROOT, "%.2f MB", totals.bytes / MEGABYTE);
    summary.print(
        out,
        List.of(
            "Known viruses: " + totals.signatures,
            "Engine version: " + ClamdStatusText.ENGINE_VERSION,
            "Scanned directories: " + totals.folders,
            "Scanned files: " + totals.files),
        List.of(
            "Data scanned: " + megabytes,
            "Data read: " + megabytes + " (ratio " + (totals.bytes > 0 ? "1.00" : "0.00") + ":1)"));
  }
}
