package dev.sigscan.daemon.internal.service;

import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.ClamdSizeLimits;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.IncompletePolicy;
import dev.sigscan.daemon.internal.config.IncompletePolicy.AlertOn;
import dev.sigscan.daemon.internal.config.IncompletePolicy.Reply;
import dev.sigscan.daemon.internal.files.SafeText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Words a report as clamd would. Each result ends in FOUND or ERROR, since clients take any other
 * word as clean, and none quotes a problem's message, since some look for OK anywhere in a reply.
 */
public final class ClamdVerdicts {
  public static final String FOUND = " FOUND";
  public static final String ERROR = " ERROR";

  /** Ends a line that only a client which asked for notes gets. */
  public static final String NOTE = " NOTE";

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
          ProblemCode.FILE_SIZE_LIMIT.text(), "MaxFileSize",
          ProblemCode.TIME_LIMIT.text(), "MaxScanTime",
          ProblemCode.HIT_LIMIT.text(), "MaxHits",
          ProblemCode.MEMORY_LIMIT.text(), "MaxMemory",
          ProblemCode.REGEX_LIMIT.text(), "MaxRegexSteps");

  /** The containers whose encryption clamd can report, and its names for them. */
  private static final Map<String, String> ARCHIVES =
      Map.of("zip", "Zip", "rar", "RAR", "7z", "7Zip");

  private static final Map<String, String> DOCUMENTS = Map.of("pdf", "PDF", "ole2", "OLE2");

  private final IncompletePolicy policy;
  private final ClamdSizeLimits sizeLimits;
  private final Predicate<String> isOfficial;

  public ClamdVerdicts(
      IncompletePolicy policy, ClamdSizeLimits sizeLimits, Predicate<String> isOfficial) {
    this.policy = policy;
    this.sizeLimits = sizeLimits;
    this.isOfficial = isOfficial;
  }

  /** The verdicts of a daemon, by whatever database it has in service. */
  public static ClamdVerdicts of(ScanService service) {
    return new ClamdVerdicts(
        service.config().get(ConfigKeys.INCOMPLETE),
        service.config().get(ConfigKeys.SIZE_LIMITS),
        name -> service.database().get().database().isOfficial(name));
  }

  /** What follows the file's name on each of its lines; nothing if it is OK. */
  public List<String> of(Report report) {
    return switch (report.verdict()) {
      case CLEAN -> List.of();
      case INFECTED -> findings(report).map(name -> name + FOUND).toList();
      case INCOMPLETE -> incomplete(report).stream().toList();
      case ERROR -> List.of(error(report.problems().get(0).code()));
    };
  }

  /** The names that are reported as FOUND: those of the hits, or that of an alert on a problem. */
  public Stream<String> findings(Report report) {
    return report.verdict() == Verdict.INCOMPLETE
        ? first(report, Reply.FOUND).map(problem -> heuristic(problem, report.size())).stream()
        : report.hits().stream().map(Hit::signature).distinct().map(this::hitName);
  }

  /** Says that a file is OK only by the settings. It quotes nothing of the file. */
  public static String unreadNote(Report report) {
    return report.problems().stream()
        .map(Problem::code)
        .distinct()
        .collect(Collectors.joining(", ", "Not read in full (", ")"));
  }

  private String hitName(String signature) {
    // Clients split at colons and spaces.
    String word = SafeText.of(signature).replaceAll("[:\\p{Z}]", "_");
    return word.substring(0, Math.min(word.length(), MAX_NAME_CHARS))
        + (isOfficial.test(signature) ? "" : ".UNOFFICIAL");
  }

  private static String error(String code) {
    return ERRORS.getOrDefault(code, "Can't read file (" + code + ")") + ERROR;
  }

  private Optional<String> incomplete(Report report) {
    return findings(report)
        .findFirst()
        .map(name -> name + FOUND)
        .or(
            () ->
                first(report, Reply.ERROR)
                    .map(problem -> "Scan incomplete (" + problem.code() + ")" + ERROR));
  }

  private Optional<Problem> first(Report report, Reply reply) {
    return report.problems().stream().filter(problem -> replyFor(problem) == reply).findFirst();
  }

  private Reply replyFor(Problem problem) {
    Reply reply = policy.replyFor(problem.code());
    if (isAlerted(problem, reply)) {
      return Reply.FOUND;
    } else if (reply == Reply.CLAMD) {
      boolean ownFault = problem.is(ProblemCode.INTERNAL) || problem.is(ProblemCode.READ_FAILED);
      return ownFault ? Reply.ERROR : Reply.OK;
    }
    return reply;
  }

  private boolean isAlerted(Problem problem, Reply otherwise) {
    if (!problem.is(ProblemCode.ENCRYPTED)) {
      return LIMITS.containsKey(problem.code()) && policy.alerts().contains(AlertOn.EXCEEDS_MAX);
    }
    boolean archives = policy.alerts().contains(AlertOn.ENCRYPTED_ARCHIVE);
    boolean documents = policy.alerts().contains(AlertOn.ENCRYPTED_DOCUMENT);
    String container = problem.container().orElse("");
    if (ARCHIVES.containsKey(container)) {
      return archives;
    } else if (DOCUMENTS.containsKey(container)) {
      return documents;
    }
    // clamd has no alert for PGP mail and the like.
    return otherwise != Reply.CLAMD && archives && documents;
  }

  private String heuristic(Problem problem, long size) {
    if (problem.is(ProblemCode.ENCRYPTED)) {
      String container = policy.isLikeClamd() ? problem.container().orElse("") : "";
      return "Heuristics.Encrypted."
          + ARCHIVES.getOrDefault(container, DOCUMENTS.getOrDefault(container, "Content"));
    } else if (!LIMITS.containsKey(problem.code())) {
      return "Heuristics.Incomplete." + problem.code();
    }
    boolean onlyOverScanSize =
        problem.is(ProblemCode.FILE_SIZE_LIMIT)
            && sizeLimits.scan() < sizeLimits.file()
            && size <= sizeLimits.file();
    return "Heuristics.Limits.Exceeded."
        + (onlyOverScanSize ? "MaxScanSize" : LIMITS.get(problem.code()));
  }
}
