package dev.sigscan.daemon.internal.config;

import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.linux.Accounts;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads a {@code clamd.conf}: lines of an option's name and its value. */
final class ClamdConf {
  private static final Pattern OPTION = Pattern.compile("Example|[A-Z][A-Za-z0-9]+\\s+[^:\\s].*");
  private static final long NO_LIMIT = 1L << 60;

  private final Config.Builder config;
  private final Set<String> ignored = new LinkedHashSet<>();
  private final List<Pattern> exclusions = new ArrayList<>();
  private @Nullable Setting port;
  private @Nullable Setting host;

  private ClamdConf(Config.Builder config) {
    this.config = config;
  }

  /** Tells by the first line that is no comment. */
  static boolean isOne(String text) {
    return text.lines()
        .map(String::strip)
        .filter(ClamdConf::isMeaningful)
        .limit(1)
        .anyMatch(OPTION.asMatchPredicate());
  }

  /** Returns the options that mean nothing here. */
  static List<String> read(Path file, String text, Config.Builder config) throws ConfigException {
    ClamdConf conf = new ClamdConf(config.databases(List.of(Path.of("/var/lib/clamav"))));
    List<String> lines = text.lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (isMeaningful(lines.get(i))) {
        String[] parts = lines.get(i).split("\\s+", 2);
        String value = parts.length < 2 ? "" : parts[1].replaceFirst("^\"(.*)\"$", "$1");
        Mark line = new Mark("", 0, i, 0, new int[0], 0);
        conf.apply(
            parts[0],
            new Setting(
                file,
                "'" + parts[0] + "'",
                new ScalarNode(Tag.STR, value, line, line, DumperOptions.ScalarStyle.PLAIN)));
      }
    }
    conf.finish();
    return List.copyOf(conf.ignored);
  }

  private static boolean isMeaningful(String line) {
    return !line.isEmpty() && !line.startsWith("#");
  }

  private void apply(String name, Setting value) throws ConfigException {
    switch (name.toLowerCase(Locale.ROOT)) {
      case "example" -> throw value.error("remove the line 'Example' to use this file");
      case "databasedirectory" -> config.databases(List.of(value.path()));
      case "detectpua" -> config.potentiallyUnwanted(flag(value));
      case "localsocket" -> config.socket(value.path());
      case "localsocketmode" -> config.socketMode(value.mode());
      case "localsocketgroup" -> {
        int group = AccessSection.id(value, "group", Accounts::group);
        config.access(access -> access.withSocketGroup(group));
      }
      case "tcpsocket" -> port = value;
      case "tcpaddr" -> addHost(name, value);
      case "maxthreads" -> config.threads(value.integer(1, Config.MAX_THREADS));
      case "excludepath" -> exclusions.add(pattern(value));
      case "alertencrypted",
          "alertencryptedarchive",
          "alertencrypteddoc",
          "archiveblockencrypted" -> {
        if (flag(value)) {
          config.clamd(clamd -> clamd.withEncrypted(ClamdSettings.Incomplete.FOUND));
        }
      }
      case "alertexceedsmax" -> {
        if (flag(value)) {
          config.clamd(clamd -> clamd.withOverLimit(ClamdSettings.Incomplete.FOUND));
        }
      }
      default -> applyLimit(name, value);
    }
  }

  private void applyLimit(String name, Setting value) throws ConfigException {
    switch (name.toLowerCase(Locale.ROOT)) {
      case "streammaxlength" ->
          limit(value, (bytes, to) -> to.limits(limits -> limits.withStreamSize(bytes)));
      case "readtimeout" ->
          limit(
              value,
              (seconds, to) ->
                  to.limits(
                      limits ->
                          limits.withIdleTime(
                              Duration.ofSeconds(Math.min(seconds, Integer.MAX_VALUE)))));
      case "maxscansize" ->
          limit(
              value, (bytes, to) -> to.scanOptions(options -> options.withMaxExpandedBytes(bytes)));
      case "maxfiles" ->
          limit(value, (count, to) -> to.scanOptions(options -> options.withMaxMembers(count)));
      case "maxscantime" ->
          limit(
              value,
              (millis, to) ->
                  to.scanOptions(options -> options.withMaxTime(Duration.ofMillis(millis))));
      case "maxrecursion" ->
          limit(
              value,
              (depth, to) ->
                  to.scanOptions(
                      options -> options.withMaxDepth((int) Math.min(depth, ScanOptions.DEEPEST))));
      default -> ignored.add(name);
    }
  }

  /** To clamd, a limit of 0 is none. */
  private void limit(Setting value, BiConsumer<Long, Config.Builder> setter)
      throws ConfigException {
    setter.accept(value.text().matches("0+[KkMmGg]?") ? NO_LIMIT : value.size(), config);
  }

  private void addHost(String name, Setting value) {
    if (host == null) {
      host = value;
    } else {
      ignored.add(name + " after the first");
    }
  }

  private void finish() throws ConfigException {
    config.clamd(clamd -> clamd.withExcludedPaths(exclusions));
    if (port != null) {
      int number = port.integer(1, 65535);
      InetSocketAddress address =
          host == null ? new InetSocketAddress(number) : new InetSocketAddress(host.text(), number);
      if (host != null && address.isUnresolved()) {
        throw host.error("there is no host '" + host.text() + "'");
      }
      config.clamd(clamd -> clamd.withTcp(address));
    }
  }

  private static boolean flag(Setting value) throws ConfigException {
    return value.text().matches("[01]") ? value.text().equals("1") : value.bool();
  }

  private static Pattern pattern(Setting value) throws ConfigException {
    try {
      // POSIX classes such as [[:digit:]] are spelled \p{Digit} in Java.
      return Pattern.compile(
          Pattern.compile("\\[:(x?)([a-z])([a-z]+):]")
              .matcher(value.text())
              .replaceAll(
                  name ->
                      "\\\\p{"
                          + (name.group(1) + name.group(2)).toUpperCase(Locale.ROOT)
                          + name.group(3)
                          + "}"));
    } catch (PatternSyntaxException e) {
      throw value.error("not a regular expression: " + e.getDescription());
    }
  }
}
