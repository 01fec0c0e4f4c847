package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.config.ClamdOptions;
import dev.sigscan.daemon.internal.config.ConfigException;
import dev.sigscan.daemon.internal.config.Limits;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.protocol.clamd.StateText;
import dev.sigscan.daemon.internal.protocol.clamd.Verdicts;
import dev.sigscan.daemon.internal.service.OrderedScans;
import dev.sigscan.daemon.internal.standin.ClamscanWalk.Skip;
import dev.sigscan.daemon.internal.standin.WalkRules.Follow;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code sigscan clamdscan}. */
final class ClamdscanCommand implements ClamscanWalk.Visitor {
  private static final int TIMED_OUT = 21;
  private static final int PARALLEL_REQUESTS = 8;

  /** What a daemon has said, or why it has said nothing. */
  private record Answer(List<String> lines, Optional<String> failure) {}

  private interface Request {
    List<String> send() throws IOException;
  }

  private final ParsedFlags arguments;
  private final Transcript out;
  private final ClamdClient daemon;
  private final OrderedScans requests;
  private final Summary summary = new Summary();
  private final Optional<FileAction> action;
  private final WalkRules rules;
  private final long streamLimit;

  private ClamdscanCommand(
      ParsedFlags arguments, Transcript out, ClamdOptions conf, OrderedScans requests)
      throws UsageException, ConfigException, IOException {
    this.arguments = arguments;
    this.out = out;
    this.requests = requests;
    daemon = new ClamdClient(conf);
    action = FileAction.of(arguments);
    streamLimit = conf.streamLimit().orElse(Limits.DEFAULTS.streamSize());
    List<Pattern> excluded = conf.excludedPaths();
    Predicate<String> takes =
        word -> WalkRules.filter(List.of(), excluded).test(RawPaths.text(ParsedFlags.toPath(word)));
    rules = new WalkRules(Long.MAX_VALUE, Follow.NAMED, Follow.NAMED, true, takes, takes);
  }

  static int run(ParsedFlags arguments, Console console)
      throws UsageException, ConfigException, IOException, InterruptedException {
    ClamdOptions conf =
        ClamdOptions.read(
            arguments
                .path("config-file")
                .map(RawPaths::absolute)
                .orElse(ClamdOptions.DEFAULT_FILE));
    try (Transcript out = new Transcript(arguments, console);
        OrderedScans requests =
            new OrderedScans(arguments.has("multiscan") ? PARALLEL_REQUESTS : 1)) {
      for (String warning : arguments.warnings()) {
        out.warn(warning);
      }
      return new ClamdscanCommand(arguments, out, conf, requests).run(console);
    }
  }

  private int run(Console console) throws UsageException, IOException, InterruptedException {
    if (arguments.has("version")) {
      Answer answer = attempt(() -> daemon.ask("VERSION"));
      console.print(
          answer.lines().stream().findFirst().orElse(StateText.version(Optional.empty())));
      return 0;
    }
    if (arguments.has("wait") || arguments.value("ping").isPresent()) {
      if (!Pings.await(arguments, daemon, out)) {
        return TIMED_OUT;
      } else if (!arguments.has("wait")) {
        return 0;
      }
    }
    if (arguments.value("log").isPresent()) {
      out.say("-".repeat(38));
    }
    if (arguments.has("reload")) {
      reload();
    } else {
      scanAll(console);
    }
    if (!arguments.has("no-summary")) {
      summary.print(out, List.of(), action, List.of());
    }
    return summary.exitStatus();
  }

  private void reload() throws IOException {
    Answer answer = attempt(() -> daemon.ask("RELOAD"));
    if (!answer.lines().equals(List.of("RELOADING"))) {
      summary.failed = true;
      out.error(answer.failure().orElse("Clamd did not reload the database"));
    }
  }

  private void scanAll(Console console) throws IOException, InterruptedException {
    Optional<List<String>> words = Operands.of(arguments, console, out);
    summary.failed = words.isEmpty();
    try {
      daemon.greet();
    } catch (IOException e) {
      // Each request fails in its turn, and says why.
    }
    for (String word : words.orElse(List.of())) {
      long before = summary.infected + summary.errors;
      boolean isInput = Operands.isStandardInput(arguments, word);
      String name = isInput ? "stream" : absolute(word);
      if (isInput) {
        tell(Optional.of(name), attempt(() -> stream(console.in())));
      } else if (sendsContent() || !Files.exists(ParsedFlags.toPath(name))) {
        new ClamscanWalk(rules, this).through(name);
        requests.finish();
      } else {
        tell(Optional.empty(), attempt(() -> daemon.ask(pathCommand() + " " + name)));
      }
      if (summary.infected + summary.errors == before) {
        out.sayUnlessOnlyInfected(ParsedFlags.shown(name) + ": OK");
      }
    }
  }

  /** An action needs the very file that was scanned, and a path could lead to another by then. */
  private boolean sendsContent() {
    return arguments.has("fdpass", "stream") || action.isPresent() || !daemon.isLocal();
  }

  private String pathCommand() {
    return arguments.has("multiscan")
        ? "MULTISCAN"
        : arguments.has("allmatch") ? "ALLMATCHSCAN" : "CONTSCAN";
  }

  private static String absolute(String word) {
    return word.startsWith("/")
        ? word
        : ParsedFlags.toWord(RawPaths.absolute(Path.of(""))) + "/" + word;
  }

  @Override
  public void file(ClamscanWalk.File file) throws IOException, InterruptedException {
    boolean passes = daemon.isLocal() && !arguments.has("stream");
    requests.run(
        () ->
            attempt(
                () ->
                    passes
                        ? daemon.pass(file.content())
                        : stream(Channels.newInputStream(file.content().channel()))),
        answer -> {
          try {
            if (tell(Optional.of(ParsedFlags.shown(file.name())), answer) && action.isPresent()) {
              action.get().apply(file, out, summary);
            }
          } finally {
            file.content().close();
          }
        });
  }

  /** Like the original, it sends no more than the daemon takes. Unlike it, it says so. */
  private List<String> stream(InputStream content) throws IOException {
    List<String> lines = new ArrayList<>(daemon.stream(content, streamLimit));
    if (content.read() >= 0 && lines.stream().anyMatch(line -> line.endsWith(": OK"))) {
      lines.removeIf(line -> line.endsWith(Verdicts.NOTE));
      lines.add("stream: Not read in full (StreamMaxLength)" + Verdicts.NOTE);
    }
    return lines;
  }

  @Override
  public void skipped(String word, Skip why, @Nullable IOException failure)
      throws IOException, InterruptedException {
    requests.inTurn(
        ParsedFlags.shown(word),
        name -> {
          switch (why) {
            case LINK, EXCLUDED, EMPTY -> {
              return;
            }
            case NAMED_SPECIAL_FILE -> out.warn(name + ": Not supported file type");
            case NAMED_MISSING, FOLDER_FAILED -> out.error("Can't access file " + name);
            case FILE_FAILED ->
                out.say(
                    name + ": Failed to open file" + (arguments.has("stream") ? ". ERROR" : ""));
          }
          summary.errors++;
        });
  }

  private static Answer attempt(Request request) {
    try {
      List<String> lines = request.send();
      return new Answer(
          lines, lines.isEmpty() ? Optional.of("No reply from clamd") : Optional.empty());
    } catch (IOException e) {
      return new Answer(List.of(), Optional.of(SafeText.of(String.valueOf(e.getMessage()))));
    }
  }

  /**
   * Prints an answer, and returns whether it has a find. What is not understood is an error.
   *
   * @param name replaces the daemon's name for content that was sent to it
   */
  private boolean tell(Optional<String> name, Answer answer) throws IOException {
    if (answer.failure().isPresent()) {
      summary.errors++;
      out.error(answer.failure().get());
    }
    Set<String> infected = new HashSet<>();
    for (String reply : answer.lines()) {
      String line =
          name.map(own -> own + ": " + reply.replaceFirst("^(stream|fd\\[\\d+]): ", ""))
              .orElse(reply);
      if (line.endsWith(Verdicts.FOUND)) {
        infected.add(line.substring(0, Math.max(0, line.lastIndexOf(": "))));
        out.say(line);
      } else if (line.endsWith(Verdicts.NOTE)) {
        summary.unread++;
        out.unread(line.substring(0, line.length() - Verdicts.NOTE.length()));
      } else if (!line.matches(".*: (OK|Empty file|Excluded.*)")) {
        summary.errors++;
        out.say(line);
      }
    }
    summary.infected += infected.size();
    return !infected.isEmpty();
  }
}
