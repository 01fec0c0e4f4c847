package dev.sigscan.daemon.internal.action;

import dev.sigscan.daemon.internal.files.FailureText;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Posts a scan report to one HTTP address, and follows no redirect. */
final class WebHook implements Hook {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI address;

  WebHook(URI address) {
    this.address = address;
  }

  @Override
  public void deliver(byte[] line, Duration limit)
      throws IOException, InterruptedException, TimeoutException {
    HttpRequest request =
        HttpRequest.newBuilder(address)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(line))
            .build();
    // A request's own timeout would end with the headers, and let a body drip for ever.
    Future<HttpResponse<Void>> response =
        client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
    try {
      int status = response.get(limit.toMillis(), TimeUnit.MILLISECONDS).statusCode();
      if (status / 100 != 2) {
        throw new IOException("HTTP status " + status);
      }
    } catch (ExecutionException e) {
      throw new IOException(
          FailureText.ofConnection(Objects.requireNonNullElse(e.getCause(), e)), e);
    } finally {
      response.cancel(true);
    }
  }
}
