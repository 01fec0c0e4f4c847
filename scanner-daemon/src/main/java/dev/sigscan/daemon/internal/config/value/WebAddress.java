package dev.sigscan.daemon.internal.config.value;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;

/** Reads the address of a web server. */
public final class WebAddress {
  public static final String EXPECTED = "an http:// or https:// address without a user name";

  private WebAddress() {}

  /** Empty if the text is not {@link #EXPECTED}. */
  public static Optional<URI> parse(String text) {
    try {
      return Optional.of(new URI(text))
          .filter(
              address ->
                  address.getHost() != null
                      && address.getUserInfo() == null
                      && address.getPort() <= 0xffff
                      && String.valueOf(address.getScheme()).matches("(?i)https?"));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }
}
