package dev.sigscan.daemon.internal.update;

import dev.sigscan.daemon.internal.config.value.WebAddress;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Chooses the proxy for a download. */
final class Proxies {
  private static final int DEFAULT_PORT = 80;

  private Proxies() {}

  /** The configured proxy, else the one that the usual environment variables name. */
  static Proxy choose(URI target, Optional<URI> configured, Map<String, String> environment)
      throws IOException {
    if (configured.isPresent()) {
      return at(configured.get());
    }
    String name = target.getScheme().toLowerCase(Locale.ROOT) + "_proxy";
    String value = variable(environment, name);
    if (value.isEmpty() || isExempt(target.getHost().toLowerCase(Locale.ROOT), environment)) {
      return Proxy.NO_PROXY;
    }
    return at(
        WebAddress.parse(value.contains("://") ? value : "http://" + value)
            .filter(proxy -> proxy.getScheme().equals("http"))
            .orElseThrow(
                () -> new IOException(name + " must be http://HOST:PORT, without a user name")));
  }

  private static boolean isExempt(String host, Map<String, String> environment) {
    return host.matches("localhost|127(\\.\\d+){3}|\\[::1]")
        || Arrays.stream(variable(environment, "no_proxy").toLowerCase(Locale.ROOT).split(",", -1))
            .map(entry -> entry.strip().replaceFirst("^\\*?\\.", ""))
            .anyMatch(
                entry -> entry.equals("*") || host.equals(entry) || host.endsWith("." + entry));
  }

  private static String variable(Map<String, String> environment, String name) {
    return environment.getOrDefault(
        name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""));
  }

  private static Proxy at(URI proxy) {
    return new Proxy(
        Proxy.Type.HTTP,
        InetSocketAddress.createUnresolved(
            proxy.getHost(), proxy.getPort() < 0 ? DEFAULT_PORT : proxy.getPort()));
  }
}
