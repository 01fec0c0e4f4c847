package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.daemon.internal.config.ClamdSettings;
import dev.sigscan.daemon.internal.config.ClamdSettings.Incomplete;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.internal.report.ProblemCode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Words a report as clamd would. Each result ends in FOUND or ERROR, since clients take any other
 * word as clean, and none quotes a problem's message, since some look for OK anywhere in a reply.
 */
final class Verdicts {
  static final String FOUND = " FOUND";

  /** Exim reads a reply of less than 1,024 bytes. */
  private static final int MAX_NAME_CHARS = 200;

  private static final Map<String, String> ERRORS =
      Map.of(
          ProblemCode.NOT_FOUND.text(), "File path check failure: No such file or directory.",
          ProblemCode.ACCESS_DENIED.text(), "Access denied.",
          ProblemCode.NOT_A_FILE.text(), "Not supported file type");

  private static final Map<String, String> LIMITS =
      Map.of(
          ProblemCode.DEPTH_LIMIT.text(), "MaxRecursion",
          ProblemCode.MEMBER_LIMIT.text(), "MaxFiles",
          ProblemCode.SIZE_LIMIT.text(), "MaxScanSize",
          ProblemCode.TIME_LIMIT.text(), "MaxScanTime",
          ProblemCode.HIT_LIMIT.text(), "MaxHits",
          ProblemCode.MEMORY_LIMIT.text(), "MaxMemory",
          ProblemCode.REGEX_LIMIT.text(), "MaxRegexSteps");

  private final ClamdSettings settings;
  private final Predicate<String> isOfficial;

  Verdicts(ClamdSettings settings, Predicate<String> isOfficial) {
    this.settings = settings;
    this.isOfficial = isOfficial;
  }

  /** What follows the file's name on each of its lines; nothing if it is OK. */
  List<String> of(Report report) {
    return switch (report.verdict()) {
      case CLEAN -> List.of();
      case INFECTED ->
          report.hits().stream().map(Hit::signature).distinct().map(this::found).toList();
      case INCOMPLETE -> incomplete(report.problems());
      case ERROR -> List.of(error(report.problems().get(0).code()));
    };
  }

  private String found(String signature) {
    // Clients split at colons and spaces.
    String word = SafeText.of(signature).replaceAll("[:\\p{Z}]", "_");
    return word.substring(0, Math.min(word.length(), MAX_NAME_CHARS))
        + (isOfficial.test(signature) ? "" : ".UNOFFICIAL")
        + FOUND;
  }

  private static String error(String code) {
    return ERRORS.getOrDefault(code, "Can't read file (" + code + ")") + " ERROR";
  }

  private List<String> incomplete(List<Problem> problems) {
    return first(problems, Incomplete.FOUND)
        .map(code -> heuristic(code) + FOUND)
        .or(
            () ->
                first(problems, Incomplete.ERROR)
                    .map(code -> "Scan incomplete (" + code + ") ERROR"))
        .stream()
        .toList();
  }

  private Optional<String> first(List<Problem> problems, Incomplete reply) {
    return problems.stream().map(Problem::code).filter(code -> replyFor(code) == reply).findFirst();
  }

  private Incomplete replyFor(String code) {
    if (code.equals(ProblemCode.ENCRYPTED.text())) {
      return settings.encrypted();
    }
    return LIMITS.containsKey(code) ? settings.overLimit() : settings.otherwiseIncomplete();
  }

  private static String heuristic(String code) {
    if (code.equals(ProblemCode.ENCRYPTED.text())) {
      return "Heuristics.Encrypted.Content";
    }
    return LIMITS.containsKey(code)
        ? "Heuristics.Limits.Exceeded." + LIMITS.get(code)
        : "Heuristics.Incomplete." + code;
  }
}
