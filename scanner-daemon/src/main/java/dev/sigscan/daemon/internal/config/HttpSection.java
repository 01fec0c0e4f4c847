package dev.sigscan.daemon.internal.config;

import dev.sigscan.Problem;
import dev.sigscan.internal.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the {@code http} section of the configuration file. */
final class HttpSection {
  private static final int MAX_TOKEN_CHARS = 4096;
  private static final int MAX_SECONDS = 3600;

  private HttpSection() {}

  static void read(Setting section, Config.Builder config) throws ConfigException {
    Map<String, Setting> keys =
        section.mapping(
            "listen",
            "token",
            "token-file",
            "tls-certificate",
            "tls-key",
            "drain-seconds",
            "grace-seconds");
    Setting listen = keys.get("listen");
    HttpSettings settings =
        new HttpSettings(
            listen == null ? Optional.empty() : Optional.of(address(listen)),
            token(keys.get("token"), keys.get("token-file")),
            tls(section, keys.get("tls-certificate"), keys.get("tls-key")),
            seconds(keys.get("drain-seconds"), HttpSettings.DEFAULTS.drain()),
            seconds(keys.get("grace-seconds"), HttpSettings.DEFAULTS.grace()));
    config.http(earlier -> settings);
  }

  private static InetSocketAddress address(Setting listen) throws ConfigException {
    return HostPort.parse(listen.text())
        .orElseThrow(() -> listen.error("'listen' must be " + HostPort.EXPECTED));
  }

  private static Optional<BearerToken> token(@Nullable Setting inline, @Nullable Setting file)
      throws ConfigException {
    if (file == null) {
      return inline == null ? Optional.empty() : Optional.of(checked(inline, inline.text()));
    }
    if (inline != null) {
      throw file.error("give 'token' or 'token-file', not both");
    }
    try (InputStream in = Files.newInputStream(file.path())) {
      return Optional.of(checked(file, SavedText.readAll(in, MAX_TOKEN_CHARS)));
    } catch (IOException e) {
      throw file.error("cannot read " + file.path() + ": " + Problem.of(e).message());
    }
  }

  private static BearerToken checked(Setting source, String text) throws ConfigException {
    String token = text.strip();
    if (!token.matches("[!-~]{1," + MAX_TOKEN_CHARS + "}")) {
      throw source.error(source.name() + " must give one word of printable ASCII characters");
    }
    return new BearerToken(token);
  }

  private static Optional<HttpSettings.Tls> tls(
      Setting section, @Nullable Setting certificate, @Nullable Setting key)
      throws ConfigException {
    if (certificate == null && key == null) {
      return Optional.empty();
    }
    if (certificate == null || key == null) {
      throw section.error("TLS needs both 'tls-certificate' and 'tls-key'");
    }
    return Optional.of(new HttpSettings.Tls(certificate.path(), key.path()));
  }

  private static Duration seconds(@Nullable Setting setting, Duration otherwise)
      throws ConfigException {
    return setting == null ? otherwise : Duration.ofSeconds(setting.integer(0, MAX_SECONDS));
  }
}
