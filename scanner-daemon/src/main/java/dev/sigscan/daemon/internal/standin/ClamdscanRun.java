package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.source.ClamdConfOptions;
import dev.sigscan.daemon.internal.config.source.ClamdWalkOptions;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import dev.sigscan.daemon.internal.service.worker.OrderedScans;
import dev.sigscan.daemon.internal.standin.WalkRules.Follow;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Has a daemon scan the paths that clamdscan was given, one after the other, and prints the
 * results.
 */
final class ClamdscanRun implements ClamscanWalk.Visitor {
  private static final Path STANDARD_INPUT = Path.of("/proc/self/fd/0");

  private final ParsedFlags arguments;
  private final ClamdClient daemon;
  private final OrderedScans requests;
  private final Optional<FileAction> action;
  private final ScanPrinter out;
  private final ScanSummary summary;
  private final ClamscanWalk walk;
  private final long streamLimit;

  /** Whether the present operand has been given up, so that its files do not each repeat why. */
  private boolean noDaemon;

  ClamdscanRun(
      ParsedFlags arguments,
      ClamdConfOptions conf,
      ClamdClient daemon,
      OrderedScans requests,
      Optional<FileAction> action,
      ScanPrinter out,
      ScanSummary summary)
      throws ConfigException, IOException {
    this.arguments = arguments;
    this.daemon = daemon;
    this.requests = requests;
    this.action = action;
    this.out = out;
    this.summary = summary;
    walk = new ClamscanWalk(walkRules(conf), this);
    streamLimit = conf.streamLimit().orElse(Config.DEFAULTS.get(ClientLimits.STREAM_SIZE));
  }

  private static WalkRules walkRules(ClamdConfOptions conf) throws ConfigException {
    ClamdWalkOptions options = ClamdWalkOptions.of(conf);
    Predicate<String> filter = WalkRules.filter(List.of(), conf.excludedPaths());
    Predicate<ClamscanWalk.Entry> takes =
        entry -> filter.test(RawPaths.text(ParsedFlags.toPath(entry.name())));
    return new WalkRules(
        WalkRules.Descent.AFTER_FILES,
        options.levels(),
        options.followsFolderLinks() ? Follow.ALWAYS : Follow.NEVER,
        options.followsFileLinks() ? Follow.ALWAYS : Follow.NEVER,
        options.crossesFileSystems(),
        takes,
        takes);
  }

  void path(String word) throws IOException, InterruptedException {
    String name =
        ClamscanWalk.withoutEndSlashes(word.startsWith("/") ? word : workingFolder() + "/" + word);
    long before = summary.infected + summary.errors;
    noDaemon = false;
    walk.through(name);
    requests.finish();
    if (summary.infected + summary.errors == before && !noDaemon) {
      out.sayUnlessOnlyInfected(ParsedFlags.shown(name) + ": OK");
    }
  }

  private static String workingFolder() {
    return ParsedFlags.toWord(RawPaths.absolute(Path.of(""))).replaceFirst("^/\\z", "");
  }

  void standardInput(InputStream in) throws IOException {
    ClamdReply answer = ClamdReply.to(() -> send(in));
    if (answer.foundNoDaemon()) {
      summary.failed = true;
      answer.tellFailure(out);
    } else if (!tell(Optional.empty(), answer) && summary.errors == 0) {
      out.say(answer.lines().get(answer.lines().size() - 1));
    }
  }

  /** A file that the shell has opened is passed, so that the limit on streams does not cut it. */
  @SuppressWarnings("ReferenceEquality") // Only that very stream is descriptor 0.
  private List<String> send(InputStream in) throws IOException {
    if (in == System.in
        && passesDescriptors()
        && Files.isRegularFile(STANDARD_INPUT)
        && Files.isReadable(STANDARD_INPUT)) {
      try (OpenFile file = OpenFile.open(STANDARD_INPUT)) {
        return daemon.pass(file);
      }
    }
    return stream(in);
  }

  /** Unless content is sent, the daemon gets the named path and goes through it by itself. */
  @Override
  public boolean wants(ClamscanWalk.Entry entry) throws IOException, InterruptedException {
    if (action.isPresent() && action.get().isInto(entry.real())) {
      requests.finish();
    }
    if (sendsContent()) {
      return !noDaemon;
    }
    tell(
        Optional.empty(),
        ClamdReply.to(() -> daemon.ask(pathCommand() + " " + ParsedFlags.toWord(entry.real()))));
    return false;
  }

  /** An action needs the very file that was scanned, and a path could lead to another by then. */
  private boolean sendsContent() {
    return arguments.has("fdpass", "stream") || action.isPresent() || !daemon.isLocal();
  }

  private boolean passesDescriptors() {
    return daemon.isLocal() && !arguments.has("stream");
  }

  /** The original then has one session with the daemon, and words some things otherwise. */
  private boolean isSession() {
    return arguments.has("multiscan") && sendsContent();
  }

  private String pathCommand() {
    return arguments.has("multiscan")
        ? "MULTISCAN"
        : arguments.has("allmatch") ? "ALLMATCHSCAN" : "CONTSCAN";
  }

  @Override
  public void file(ClamscanWalk.OpenedEntry file) throws IOException, InterruptedException {
    String name =
        action.isPresent() || isSession()
            ? ParsedFlags.shown(file.name())
            : SafeText.of(file.real());
    requests.run(
        () ->
            ClamdReply.to(
                () ->
                    passesDescriptors()
                        ? daemon.pass(file.content())
                        : stream(Channels.newInputStream(file.content().channel()))),
        answer -> {
          try {
            if (tell(Optional.of(name), answer) && action.isPresent()) {
              action.get().apply(file, out).ifPresent(summary::countNot);
            }
          } finally {
            file.content().close();
          }
        });
  }

  /** Like the original, it sends no more than the daemon takes. Unlike it, it says so. */
  private List<String> stream(InputStream content) throws IOException {
    List<String> lines = daemon.stream(content, streamLimit);
    return lines.contains("stream: OK") && content.read() >= 0
        ? List.of("stream: Not read in full (StreamMaxLength)" + ClamdVerdicts.NOTE, "stream: OK")
        : lines;
  }

  @Override
  public void skipped(ClamscanWalk.Skipped skipped) throws IOException, InterruptedException {
    requests.inTurn(skipped, this::tellSkipped);
  }

  private void tellSkipped(ClamscanWalk.Skipped skipped) throws IOException {
    String name = ParsedFlags.shown(skipped.name());
    switch (skipped.why()) {
      case EMPTY -> {}
      case LINK -> warnIfCalledOk(skipped, "symbolic link");
      case EXCLUDED, PROC -> {
        if (arguments.has("verbose")) {
          out.say(name + ": Excluded");
        }
        warnIfCalledOk(skipped, "excluded");
      }
      case TOO_DEEP -> {
        out.warn("Directory recursion limit reached");
        tellUnread(name + ": Not read in full (MaxDirectoryRecursion)");
      }
      case SPECIAL_FILE, LINK_TO_OTHER_KIND -> {
        summary.errors++;
        out.warn(name + ": Not supported file type");
      }
      case MISSING, BROKEN_LINK, FOLDER_FAILED -> {
        summary.errors++;
        out.error("Can't access file " + name);
      }
      case FILE_FAILED -> {
        summary.errors++;
        if (action.isPresent()) {
          FileAction.tellUnopened(skipped.name(), out);
        } else {
          out.say(name + ": Failed to open file" + (passesDescriptors() ? "" : ". ERROR"));
        }
      }
    }
  }

  /** The original says OK of every named path that gave no find and no error. */
  private void warnIfCalledOk(ClamscanWalk.Skipped skipped, String reason) throws IOException {
    if (skipped.named()) {
      tellUnread(ParsedFlags.shown(skipped.name()) + ": Not read in full (" + reason + ")");
    }
  }

  private void tellUnread(String line) throws IOException {
    summary.unread++;
    out.alwaysWarn(line);
  }

  /**
   * Prints an answer, and returns whether it has a find. What is not understood is an error.
   *
   * @param name replaces the daemon's name for content that was sent to it
   */
  private boolean tell(Optional<String> name, ClamdReply answer) throws IOException {
    if (answer.failure().isPresent() && !(noDaemon && answer.foundNoDaemon())) {
      noDaemon |= answer.foundNoDaemon();
      summary.failed = true;
      summary.errors += answer.foundNoDaemon() && isSession() ? 0 : 1;
      answer.tellFailure(out);
    }
    Set<String> infected = new HashSet<>();
    for (String reply : answer.lines()) {
      String line =
          name.map(own -> own + ": " + reply.replaceFirst("^(stream|fd\\[\\d+]): ", ""))
              .orElse(reply);
      if (line.endsWith(ClamdVerdicts.FOUND)) {
        infected.add(line.substring(0, Math.max(0, line.lastIndexOf(": "))));
        out.say(line);
      } else if (line.endsWith(ClamdVerdicts.NOTE)) {
        tellUnread(line.substring(0, line.length() - ClamdVerdicts.NOTE.length()));
      } else if (!line.matches(".*: (OK|Empty file|Excluded( \\([\\w /]+\\))?)")) {
        summary.errors++;
        out.say(line);
      }
    }
    summary.infected += infected.size();
    return !infected.isEmpty();
  }
}
