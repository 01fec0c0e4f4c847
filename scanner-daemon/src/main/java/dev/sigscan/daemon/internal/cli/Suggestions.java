package dev.sigscan.daemon.internal.cli;

import dev.sigscan.daemon.internal.cli.scan.ScanCommand;
import dev.sigscan.text.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what someone may have meant by an unknown flag or command. */
final class Suggestions {
  /** Flags that can let an infected file pass. People follow a suggestion without reading up. */
  private static final Pattern WEAKENING =
      Pattern.compile(
          "--(no-.*|max-.*|first|exclude|include|one-file-system|incomplete|allow|force)");

  private static final Pattern CLAMSCAN =
      Pattern.compile(
          "-[vaiorz]+|-[vaiorz]*[dlf].*|--(recursive|infected|move|copy|remove|no-summary|log"
              + "|(ex|in)clude-(dir|pua)|file-list|database|bell|stdout|verbose|archive-verbose"
              + "|debug|suppress-ok-results|allmatch|cross-fs|tempdir|leave-temps|force-to-disk"
              + "|gen-json|official-db-only|fail-if-cvd-older-than|statistics|normalize|nocerts"
              + "|dumpcerts|disable-cache|bytecode.*"
              + "|(follow|detect|structured|scan|phishing|heuristic|alert|pcre)-.+"
              + "|max-(scan.+|filesize|files|(dir-)?recursion|embeddedpe|html.+|scriptnormalize"
              + "|ziptypercg|partitions|iconspe|rechwp3))");

  private Suggestions() {}

  static Optional<String> of(UnmatchedArgumentException unknown) {
    CommandSpec command = unknown.getCommandLine().getCommandSpec();
    if (!unknown.isUnknownOption()) {
      List<String> commands = unknown.getSuggestions();
      return commands.isEmpty() || command.subcommands().isEmpty()
          ? Optional.empty()
          : Optional.of(didYouMean(String.join(" or ", commands)));
    }
    List<String> flags =
        unknown.getUnmatched().stream().map(word -> word.replaceFirst("(?s)=.*", "")).toList();
    Optional<String> meant = nearest(flags.get(0), command);
    // "-db" is our flag with a dash missing, rather than clamscan's -d.
    boolean lacksDash = meant.equals(Optional.of("-" + flags.get(0)));
    if (!lacksDash
        && (command.userObject() instanceof ScanCommand || command.userObject() instanceof Main)
        && flags.stream().anyMatch(CLAMSCAN.asMatchPredicate())) {
      return Optional.of("For clamscan's flags and output, use 'sigscan clamscan'.");
    }
    return meant.filter(WEAKENING.asMatchPredicate().negate()).map(Suggestions::didYouMean);
  }

  private static Optional<String> nearest(String flag, CommandSpec command) {
    List<String> known =
        command.options().stream()
            .filter(option -> !option.hidden())
            .map(option -> option.longestName())
            .toList();
    List<String> begun = known.stream().filter(name -> name.startsWith(flag)).toList();
    if (begun.size() == 1) {
      return Optional.of(begun.get(0));
    }
    // Any flag of one or two letters is within a slip of "--db".
    return Spelling.nearest(flag, known)
        .filter(name -> flag.length() > "--db".length() || name.equals("-" + flag));
  }

  private static String didYouMean(String words) {
    return "Did you mean " + words + "?";
  }
}
