package dev.sigscan.daemon.internal.lifecycle;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.HttpSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Optional;

/** A free port on loopback for a daemon's HTTP listener, and a client for it. */
public final class TestHttp {

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final InetSocketAddress address;

  public TestHttp() throws IOException {
    try (ServerSocket free = new ServerSocket()) {
      free.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      address = new InetSocketAddress(free.getInetAddress(), free.getLocalPort());
    }
  }

  public void configure(Config.Builder config) {
    config.set(HttpSettings.LISTEN, Optional.of(address));
  }

  public HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return client.send(request(path).build(), HttpResponse.BodyHandlers.ofString());
  }

  public HttpResponse<String> post(String path, HttpRequest.BodyPublisher body)
      throws IOException, InterruptedException {
    return client.send(request(path).POST(body).build(), HttpResponse.BodyHandlers.ofString());
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(
        URI.create("http://" + address.getHostString() + ":" + address.getPort() + path));
  }
}
