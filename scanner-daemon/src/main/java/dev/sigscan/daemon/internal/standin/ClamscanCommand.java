package dev.sigscan.daemon.internal.standin;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.protocol.clamd.StateText;
import dev.sigscan.daemon.internal.protocol.clamd.Verdicts;
import dev.sigscan.daemon.internal.service.FeedAge;
import dev.sigscan.daemon.internal.service.OrderedScans;
import dev.sigscan.daemon.internal.standin.ClamscanWalk.Skip;
import dev.sigscan.internal.load.SourceFiles;
import dev.sigscan.internal.text.Plural;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code sigscan clamscan}. */
final class ClamscanCommand implements ClamscanWalk.Visitor {
  private static final int CANNOT_OPEN_LIST = 54;
  private static final double MEGABYTE = 1 << 20;

  private final ParsedFlags arguments;
  private final Console console;
  private final Transcript out;
  private final Summary summary = new Summary();
  private final Optional<FileAction> action;
  private final OrderedScans scans;
  private final WalkRules rules;
  private final ScanOptions options;
  private final Database database;
  private final Verdicts verdicts;
  private long folders;
  private long files;
  private long bytes;

  private ClamscanCommand(
      ParsedFlags arguments, Console console, Transcript out, OrderedScans scans)
      throws UsageException, IOException, DatabaseException {
    ClamscanSettings settings = new ClamscanSettings(arguments);
    this.arguments = arguments;
    this.console = console;
    this.out = out;
    this.scans = scans;
    action = FileAction.of(arguments);
    rules = settings.walkRules();
    options = scans.sharing(settings.scanOptions());
    database = Database.load(settings.databases(), settings.loadOptions());
    FeedAge.require(database, settings.maxFeedDays());
    verdicts = settings.verdicts(database);
  }

  static int run(ParsedFlags arguments, Console console)
      throws UsageException, IOException, DatabaseException, InterruptedException {
    if (arguments.has("version")) {
      console.print(
          StateText.version(SourceFiles.release(new ClamscanSettings(arguments).databases())));
      return 0;
    }
    try (Transcript out = new Transcript(arguments, console);
        OrderedScans scans = new OrderedScans(Runtime.getRuntime().availableProcessors())) {
      out.log("\n" + "-".repeat(79) + "\n");
      for (String warning : arguments.warnings()) {
        out.warn(warning);
      }
      return new ClamscanCommand(arguments, console, out, scans).scanAll();
    }
  }

  private int scanAll() throws IOException, InterruptedException {
    warnOfSignaturesLeftOut();
    Optional<List<String>> words = Operands.of(arguments, console, out);
    for (String word : words.orElse(List.of())) {
      if (Operands.isStandardInput(arguments, word)) {
        Scanner scanner = new Scanner(database, options);
        scans.scan(
            runner -> runner.run(() -> scanner.scan(console.in())),
            report -> tell("stdin", report));
      } else {
        new ClamscanWalk(rules, this).through(word);
      }
    }
    scans.finish();
    if (!arguments.has("no-summary")) {
      printSummary();
    }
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
    if (arguments.has("verbose") && !database.unsupported().isEmpty()) {
      out.warn("Signatures left out, by kind: " + SafeText.of(database.unsupported().toString()));
    }
  }

  @Override
  public void entered() {
    folders++;
  }

  @Override
  public void file(ClamscanWalk.File file) throws IOException, InterruptedException {
    Scanner scanner =
        new Scanner(database, options.withPath(RawPaths.text(ParsedFlags.toPath(file.name()))));
    scans.scan(
        runner -> runner.run(() -> scanner.scan(file.content().channel())),
        report -> {
          try {
            if (arguments.has("verbose")) {
              out.say("Scanning " + ParsedFlags.shown(file.name()));
            }
            if (tell(ParsedFlags.shown(file.name()), report) && action.isPresent()) {
              action.get().apply(file, out, summary);
            }
          } finally {
            file.content().close();
          }
        });
  }

  /** Returns whether the file counts as infected. */
  private boolean tell(String name, Report report) throws IOException {
    List<String> results = verdicts.of(report);
    boolean found = results.stream().anyMatch(result -> result.endsWith(Verdicts.FOUND));
    bytes += report.size();
    if (found) {
      files++;
      summary.infected++;
      for (String result : results) {
        out.say(name + ": " + result);
      }
      if (arguments.has("bell")) {
        console.ring();
      }
    } else if (results.isEmpty()) {
      files++;
      tellOk(name, report);
    } else {
      summary.errors++;
      out.sayUnlessOnlyInfected(name + ": " + results.get(0));
    }
    return found;
  }

  private void tellOk(String name, Report report) throws IOException {
    if (!arguments.has("infected", "suppress-ok-results")) {
      out.show(name + ": OK");
    }
    if (report.verdict() == Verdict.INCOMPLETE) {
      summary.unread++;
      out.unread(name + ": " + Verdicts.unreadNote(report));
    }
  }

  @Override
  public void skipped(String word, Skip why, @Nullable IOException failure)
      throws IOException, InterruptedException {
    String reason = failure == null ? "" : Errno.text(failure);
    scans.inTurn(
        ParsedFlags.shown(word),
        name -> {
          switch (why) {
            case LINK -> out.sayUnlessOnlyInfected(name + ": Symbolic link");
            case EXCLUDED -> out.sayUnlessOnlyInfected(name + ": Excluded");
            case EMPTY -> out.sayUnlessOnlyInfected(name + ": Empty file");
            case NAMED_SPECIAL_FILE -> out.warn(name + ": Not supported file type");
            case NAMED_MISSING -> {
              console.note(name + ": " + reason);
              out.warn(name + ": Can't access file");
            }
            case FOLDER_FAILED -> out.sayUnlessOnlyInfected(name + ": Can't open directory.");
            case FILE_FAILED -> {
              if (failure instanceof AccessDeniedException) {
                out.sayUnlessOnlyInfected(name + ": Access denied");
              } else {
                out.warn("Can't open file " + name + ": " + reason);
              }
            }
          }
          summary.failed |= why == Skip.NAMED_SPECIAL_FILE || why == Skip.NAMED_MISSING;
          summary.errors += why == Skip.FILE_FAILED || why == Skip.FOLDER_FAILED ? 1 : 0;
        });
  }

  private void printSummary() throws IOException {
    String megabytes = String.format(Locale.ROOT, "%.2f MB", bytes / MEGABYTE);
    summary.print(
        out,
        List.of(
            "Known viruses: " + database.signatureCount(),
            "Engine version: " + StateText.ENGINE_VERSION,
            "Scanned directories: " + folders,
            "Scanned files: " + files),
        action,
        List.of(
            "Data scanned: " + megabytes,
            "Data read: " + megabytes + " (ratio " + (bytes > 0 ? "1.00" : "0.00") + ":1)"));
  }
}
