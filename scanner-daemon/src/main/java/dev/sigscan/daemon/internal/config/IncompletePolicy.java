package dev.sigscan.daemon.internal.config;

import dev.sigscan.ProblemCode;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What clamd's clients are told of a scan that is incomplete.
 *
 * @param choice the reply where nothing else applies; if nobody has chosen one, it is an error
 * @param byCode the replies for particular problem codes, which come before all else
 * @param alerts the Alert settings of a {@code clamd.conf}, each of which makes a reply FOUND
 */
public record IncompletePolicy(
    Optional<Reply> choice, Map<String, Reply> byCode, Set<AlertOn> alerts) {
  public static final IncompletePolicy DEFAULT =
      new IncompletePolicy(Optional.empty(), Map.of(), Set.of());

  /** A file that cannot be scanned at all is an error under every setting. */
  private static final Set<ProblemCode> NEVER_INCOMPLETE =
      Set.of(
          ProblemCode.NOT_FOUND,
          ProblemCode.ACCESS_DENIED,
          ProblemCode.NOT_A_FILE,
          ProblemCode.CANCELLED);

  /** The last word of a reply. clamd's clients know no others. */
  public enum Reply {
    ERROR,
    FOUND,
    OK,
    /** OK, unless an Alert setting makes clamd say FOUND or the fault is the scanner's own. */
    CLAMD;

    public static final String EXPECTED = "error, found, ok or clamd";

    public static Optional<Reply> parse(String word) {
      return Stream.of(values()).filter(reply -> reply.name().equalsIgnoreCase(word)).findAny();
    }

    static Reply ofFlag(String word) throws ConfigException {
      return parse(word).orElseThrow(() -> new ConfigException("--incomplete must be " + EXPECTED));
    }
  }

  /** The kinds of unread content for which clamd has an Alert setting. */
  public enum AlertOn {
    ENCRYPTED_ARCHIVE,
    ENCRYPTED_DOCUMENT,
    EXCEEDS_MAX
  }

  /** One reply, or a mapping from problem codes and {@code default} to replies. */
  static IncompletePolicy read(ConfigValue value) throws ConfigException {
    Stream<String> codes =
        Stream.of(ProblemCode.values())
            .filter(code -> !NEVER_INCOMPLETE.contains(code))
            .map(ProblemCode::text);
    String[] keys = Stream.concat(Stream.of("default"), codes).toArray(String[]::new);
    Map<String, ConfigValue> given =
        value.isMapping() ? value.mapping(keys) : Map.of("default", value);
    Map<String, Reply> replies = new HashMap<>();
    for (Map.Entry<String, ConfigValue> entry : given.entrySet()) {
      ConfigValue word = entry.getValue();
      replies.put(
          entry.getKey(),
          Reply.parse(word.text()).orElseThrow(() -> word.expected(Reply.EXPECTED)));
    }
    Optional<Reply> choice = Optional.ofNullable(replies.remove("default"));
    return new IncompletePolicy(choice, Map.copyOf(replies), Set.of());
  }

  public IncompletePolicy withChoice(Reply reply) {
    return new IncompletePolicy(Optional.of(reply), byCode, alerts);
  }

  public IncompletePolicy withAlert(AlertOn alert) {
    Set<AlertOn> more = EnumSet.of(alert);
    more.addAll(alerts);
    return new IncompletePolicy(choice, byCode, Set.copyOf(more));
  }

  /** The reply for a code, as far as the Alert settings do not change it. */
  public Reply replyFor(String code) {
    return byCode.getOrDefault(code, choice.orElse(Reply.ERROR));
  }

  /** A large file is skipped only if that gets it no error. Scanning it serves better than that. */
  public boolean skipsLargeFiles() {
    return replyFor(ProblemCode.FILE_SIZE_LIMIT.text()) != Reply.ERROR
        || alerts.contains(AlertOn.EXCEEDS_MAX);
  }

  public boolean isLikeClamd() {
    return choice.equals(Optional.of(Reply.CLAMD));
  }
}
