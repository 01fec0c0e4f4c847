package dev.sigscan.daemon.internal.config.value;

import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the address of a listener. */
public final class HostPort {
  public static final String EXPECTED =
      "HOST:PORT with a known host, such as 127.0.0.1:3310 or [::1]:3310";

  private static final Pattern FORM = Pattern.compile("(\\[[^\\]]+]|[^:\\s]+):(\\d{1,5})");

  private HostPort() {}

  /** Empty if the text is not {@link #EXPECTED}. */
  public static Optional<InetSocketAddress> parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches() || Integer.parseInt(form.group(2)) > 0xffff) {
      return Optional.empty();
    }
    return Optional.of(new InetSocketAddress(form.group(1), Integer.parseInt(form.group(2))))
        .filter(address -> !address.isUnresolved());
  }

  public static InetSocketAddress ofFlag(String flag, String text) throws ConfigException {
    return parse(text).orElseThrow(() -> new ConfigException(flag + " must be " + EXPECTED));
  }
}
