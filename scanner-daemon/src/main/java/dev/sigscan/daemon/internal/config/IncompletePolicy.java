package dev.sigscan.daemon.internal.config;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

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

  /** The last word of a reply. clamd's clients know no others. */
  public enum Reply {
    ERROR,
    FOUND,
    OK,
    /** OK, unless an Alert setting makes clamd say FOUND or the fault is the scanner's own. */
    CLAMD;

    public static final String EXPECTED = "error, found, ok or clamd";

    public static Optional<Reply> parse(String word) {
      return Arrays.stream(values()).filter(reply -> reply.name().equalsIgnoreCase(word)).findAny();
    }
  }

  /** The kinds of unread content for which clamd has an Alert setting. */
  public enum AlertOn {
    ENCRYPTED_ARCHIVE,
    ENCRYPTED_DOCUMENT,
    EXCEEDS_MAX
  }

  public IncompletePolicy withChoice(Reply reply) {
    return new IncompletePolicy(Optional.of(reply), byCode, alerts);
  }

  public IncompletePolicy withReply(String code, Reply reply) {
    Map<String, Reply> more = new HashMap<>(byCode);
    more.put(code, reply);
    return new IncompletePolicy(choice, Map.copyOf(more), alerts);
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

  public boolean isLikeClamd() {
    return choice.equals(Optional.of(Reply.CLAMD));
  }
}
