package dev.sigscan.daemon.internal.config;

import java.net.InetSocketAddress;
import java.util.Locale;

/** Reads the keys of the configuration file that make up {@link ClamdSettings}. */
final class ClamdKeys {
  private ClamdKeys() {}

  static void tcp(Setting value, Config.Builder config) throws ConfigException {
    InetSocketAddress address =
        HostPort.parse(value.text())
            .orElseThrow(() -> value.error("'tcp' must be " + HostPort.EXPECTED));
    config.clamd(settings -> settings.withTcp(address));
  }

  static void incomplete(Setting value, Config.Builder config) throws ConfigException {
    ClamdSettings.Incomplete reply =
        switch (value.text().toLowerCase(Locale.ROOT)) {
          case "error" -> ClamdSettings.Incomplete.ERROR;
          case "found" -> ClamdSettings.Incomplete.FOUND;
          case "ok" -> ClamdSettings.Incomplete.OK;
          default ->
              throw value.error(
                  "'incomplete' must be error, found or ok, not '" + value.text() + "'");
        };
    config.clamd(settings -> settings.withIncomplete(reply));
  }
}
