package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.config.IncompletePolicy.Reply;
import dev.sigscan.internal.report.ProblemCode;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the keys of the configuration file that make up {@link ClamdSettings}. */
final class ClamdKeys {
  private static final String DEFAULT = "default";

  /** A file that cannot be scanned at all is an error under every setting. */
  private static final Set<ProblemCode> NEVER_INCOMPLETE =
      Set.of(
          ProblemCode.NOT_FOUND,
          ProblemCode.ACCESS_DENIED,
          ProblemCode.NOT_A_FILE,
          ProblemCode.CANCELLED);

  private ClamdKeys() {}

  static void tcp(Setting value, Config.Builder config) throws ConfigException {
    InetSocketAddress address =
        HostPort.parse(value.text())
            .orElseThrow(() -> value.error("'tcp' must be " + HostPort.EXPECTED));
    config.clamd(settings -> settings.withTcp(address));
  }

  /** One reply, or a mapping from problem codes and {@code default} to replies. */
  static void incomplete(Setting value, Config.Builder config) throws ConfigException {
    String[] keys =
        Stream.concat(
                Stream.of(DEFAULT),
                Arrays.stream(ProblemCode.values())
                    .filter(code -> !NEVER_INCOMPLETE.contains(code))
                    .map(ProblemCode::text))
            .toArray(String[]::new);
    Map<String, Setting> replies = value.isMapping() ? value.mapping(keys) : Map.of(DEFAULT, value);
    for (Map.Entry<String, Setting> entry : replies.entrySet()) {
      String key = entry.getKey();
      Setting setting = entry.getValue();
      String word = setting.text();
      Reply reply =
          Reply.parse(word)
              .orElseThrow(
                  () ->
                      setting.error(
                          setting.name() + " must be " + Reply.EXPECTED + ", not '" + word + "'"));
      config.clamd(
          clamd ->
              clamd.withIncomplete(
                  policy ->
                      key.equals(DEFAULT)
                          ? policy.withChoice(reply)
                          : policy.withReply(key, reply)));
    }
  }
}
