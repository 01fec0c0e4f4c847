package dev.sigscan.daemon.internal.config;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.config.value.ConfigValue;
import dev.sigscan.daemon.internal.config.value.HostPort;
import dev.sigscan.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The {@code http} section of the settings: where and how the daemon serves HTTP. */
public final class HttpSettings {
  private static final int MAX_TOKEN_CHARS = 4096;

  static final ConfigSection SECTION = new ConfigSection(HttpSettings::check);

  /** HTTP is off without it. */
  public static final ConfigKey<Optional<InetSocketAddress>> LISTEN =
      SECTION
          .optional("listen", ConfigValue::address)
          .flag(
              "--http",
              "HOST:PORT",
              "An address to serve HTTP on.",
              String.class,
              (text, earlier) -> Optional.of(HostPort.ofFlag("--http", text)));

  public static final ConfigKey<Optional<BearerToken>> TOKEN =
      SECTION.optional("token", value -> checked(value, value.text()));
  public static final ConfigKey<Optional<BearerToken>> TOKEN_FILE =
      SECTION.optional("token-file", HttpSettings::readToken);
  public static final ConfigKey<Optional<Path>> TLS_CERTIFICATE =
      SECTION.optional("tls-certificate", ConfigValue::path);
  public static final ConfigKey<Optional<Path>> TLS_KEY =
      SECTION.optional("tls-key", ConfigValue::path);

  /** How long a stopping daemon goes on accepting connections. */
  public static final ConfigKey<Duration> DRAIN =
      SECTION.key("drain-seconds", ConfigValue.seconds(0, 3600), Duration.ofSeconds(1));

  /** How long open requests may go on after that. */
  public static final ConfigKey<Duration> GRACE =
      SECTION.key("grace-seconds", ConfigValue.seconds(0, 3600), Duration.ofSeconds(20));

  /** PEM files: the certificate chain, and its private key. */
  public record Tls(Path certificate, Path key) {}

  private HttpSettings() {}

  public static Optional<BearerToken> token(Config config) {
    return config.get(TOKEN).or(() -> config.get(TOKEN_FILE));
  }

  public static Optional<Tls> tls(Config config) {
    return config
        .get(TLS_CERTIFICATE)
        .map(chain -> new Tls(chain, config.get(TLS_KEY).orElseThrow()));
  }

  private static void check(ConfigValue section, Map<String, ConfigValue> given)
      throws ConfigException {
    ConfigValue file = given.get("token-file");
    if (file != null && given.containsKey("token")) {
      throw file.error("give 'token' or 'token-file', not both");
    }
    if (given.containsKey("tls-certificate") != given.containsKey("tls-key")) {
      throw section.error("TLS needs both 'tls-certificate' and 'tls-key'");
    }
  }

  private static BearerToken readToken(ConfigValue file) throws ConfigException {
    try (InputStream in = Files.newInputStream(file.path())) {
      return checked(file, SavedText.readAll(in, MAX_TOKEN_CHARS));
    } catch (IOException e) {
      throw file.error("cannot read " + file.path() + ": " + Problem.of(e).message());
    }
  }

  private static BearerToken checked(ConfigValue source, String text) throws ConfigException {
    String token = text.strip();
    if (!token.matches("[!-~]{1," + MAX_TOKEN_CHARS + "}")) {
      throw source.error(source.name() + " must give one word of printable ASCII characters");
    }
    return new BearerToken(token);
  }
}
