package dev.sigscan.daemon.internal.update;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.UpdateSettings;
import dev.sigscan.daemon.internal.files.FailureText;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The body of the HTTP response that brings a signature bundle, read against a deadline. The
 * bundle's manifest bounds how much of it is read.
 */
final class Download extends InputStream {
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(30);

  private final HttpURLConnection connection;
  private final InputStream body;
  private final long deadline;

  private Download(HttpURLConnection connection, long deadline) throws IOException {
    this.connection = connection;
    this.body = connection.getInputStream();
    this.deadline = deadline;
  }

  /**
   * Sends the request.
   *
   * @param conditions the {@link #conditions} of an earlier download, or none
   * @return null if the server says that nothing has changed since then
   */
  static @Nullable Download start(URI address, Map<String, String> conditions, Config config)
      throws IOException {
    Duration timeout = config.get(UpdateSettings.TIMEOUT);
    long deadline = System.nanoTime() + timeout.toNanos();
    int silence = (int) Math.min(timeout.toMillis(), LONGEST_SILENCE.toMillis());
    HttpURLConnection connection =
        (HttpURLConnection)
            address
                .toURL()
                .openConnection(
                    Proxies.choose(address, config.get(UpdateSettings.PROXY), System.getenv()));
    connection.setConnectTimeout(silence);
    connection.setReadTimeout(silence);
    connection.setRequestProperty("User-Agent", "sigscan");
    connection.setRequestProperty("Accept", "*/*");
    conditions.forEach(connection::setRequestProperty);
    try {
      int status = connection.getResponseCode();
      if (status == HttpURLConnection.HTTP_NOT_MODIFIED && !conditions.isEmpty()) {
        connection.disconnect();
        return null;
      } else if (status != HttpURLConnection.HTTP_OK) {
        throw new IOException("the server answered with HTTP status " + status);
      }
      return new Download(connection, deadline);
    } catch (IOException e) {
      connection.disconnect();
      throw new IOException(FailureText.ofConnection(e), e);
    }
  }

  /** An address for messages: without its query, which may hold a secret. */
  static String name(URI address) {
    return address.getScheme() + "://" + address.getRawAuthority() + address.getRawPath();
  }

  /** The headers with which to ask whether this response is still the latest. */
  Map<String, String> conditions() {
    String tag = connection.getHeaderField("ETag");
    if (tag != null) {
      return Map.of("If-None-Match", tag);
    }
    // A file as new as the response may change again within the same second, unnoticed.
    String modified = connection.getHeaderField("Last-Modified");
    return modified != null && connection.getLastModified() < connection.getDate()
        ? Map.of("If-Modified-Since", modified)
        : Map.of();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (System.nanoTime() - deadline > 0) {
      throw new IOException("the download took longer than 'timeout-seconds'");
    }
    try {
      return body.read(buffer, offset, length);
    } catch (IOException e) {
      throw new IOException("the download is cut short: " + FailureText.ofConnection(e), e);
    }
  }

  @Override
  public void close() {
    connection.disconnect();
  }
}
