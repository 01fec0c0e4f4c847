package dev.sigscan.daemon.internal.protocol.http;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.ServiceStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("try") // A daemon is reached by its port, not its variable.
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HttpServerTest {
  private static final String POST = "POST /v1/scan HTTP/1.1\r\nHost: test\r\n";
  private static final String CHUNKED = POST + "Transfer-Encoding: chunked\r\n\r\n";
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @TempDir Path home;
  private int port;

  @Test
  void scansPipelinedBodiesAndCountsThemWithTheWatchedFiles() throws Exception {
    try (TestDaemon daemon = start("")) {
      String large = "x".repeat(3 << 20) + MARKER;
      assertThat(talk(post("", large) + CHUNKED + "2\r\nhi\r\n0\r\n\r\n" + post("", "")))
          .containsSubsequence(
              "{\"verdict\":\"infected\"",
              "\"offset\":3145728",
              "{\"verdict\":\"clean\"",
              "\"size\":2,",
              "\"size\":0,");
      Files.writeString(daemon.watched.resolve("a"), MARKER);
      TestDaemon.await(() -> talk(get("/metrics")).contains("watcher_lag_seconds_count 1"));
      assertThat(talk(get("/metrics")))
          .contains(
              "sigscan_scans_total{verdict=\"infected\"} 2",
              "sigscan_scans_total{verdict=\"clean\"} 2",
              "sigscan_scanned_bytes_total " + (large.length() + 2 + MARKER.length()));
      Files.writeString(daemon.signatures.resolve("b.ndb"), TestDaemon.signature("B", "another"));
      TestDaemon.await(() -> talk(get("/metrics")).contains("reloads_total{result=\"ok\"} 1"));
    }
  }

  @Test
  void answersADeepPipelineInOrder() throws Exception {
    StringBuilder requests = new StringBuilder();
    List<String> sizes = new ArrayList<>();
    for (int size = 0; size < 400; size++) {
      requests.append(post("", "x".repeat(size))).append(get("/healthz").replace("GET", "HEAD"));
      sizes.add("\"size\":" + size + ",");
    }
    try (TestDaemon daemon = start("");
        Socket socket = new Socket(LOOPBACK, port)) {
      FutureTask<byte[]> reading = new FutureTask<>(socket.getInputStream()::readAllBytes);
      new Thread(reading).start();
      send(socket, requests.toString());
      socket.shutdownOutput();

      String replies = new String(reading.get(), UTF_8);
      assertThat(replies.split("HTTP/1.1 200", -1).length - 1).isEqualTo(800);
      assertThat(replies).containsSubsequence(sizes).doesNotContain("\"status\"");
    }
  }

  @Test
  void scansEveryPartAndNeverCallsABadBodyClean() throws Exception {
    String type = "Content-Type: multipart/form-data; boundary=\"b\"\r\n";
    String part = "--b\r\nContent-Disposition: form-data; name=";
    String form =
        part
            + "note\r\n\r\n"
            + MARKER
            + "\r\n"
            + part
            + "f; filename=\"\u00e9.txt\"\r\n\r\nhi\r\n--b--";
    try (TestDaemon daemon = start("")) {
      assertThat(talk(post(type, form)))
          .containsSubsequence(
              "{\"verdict\":\"infected\"",
              "\"note\",\"verdict\":\"infected\"",
              "\"\u00e9.txt\",\"verdict\":\"clean\"");
      refused(400, post(type, form.substring(0, form.length() - 2)));
      refused(400, POST + "Content-Length: 9\r\n\r\nshort");
      refused(400, CHUNKED + "2\r\nhi\r\n");
      refused(400, CHUNKED + "2\r\nhi\r\nzz\r\n");
      refused(411, POST + "\r\n" + MARKER);
      refused(415, post("Content-Encoding: br\r\n", "x"));
      refused(413, post("", "x".repeat(20 << 20)));
      refused(413, CHUNKED + "1000000\r\n" + "x".repeat(16 << 20) + "\r\n0\r\n\r\n");
      refused(413, POST + "Expect: 100-continue\r\nContent-Length: 99999999\r\n\r\n");
      refused(405, get("/v1/scan"));
      refused(404, get("/v1/reload"));
    }
  }

  @Test
  void theTokenGuardsAllButTheHealthChecks() throws Exception {
    Files.writeString(home.resolve("token"), "\ufeffsecret\r\n");
    try (TestDaemon daemon = start(", token-file: token")) {
      refused(401, post("", "x"));
      refused(401, post("Authorization: Bearer secre\r\n", "x"));
      refused(401, get("/metrics"));
      assertThat(talk(post("Authorization: bearer secret\r\n", "x"))).startsWith("HTTP/1.1 200");
      assertThat(talk(get("/healthz"))).startsWith("HTTP/1.1 200");
      assertThat(talk(get("/readyz"))).startsWith("HTTP/1.1 200");
    }
  }

  /** The test takes the steps of a stop itself, so it does not race with the drain time. */
  @Test
  void aStopFailsReadinessAndFinishesOpenRequests() throws Exception {
    Config config = TestDaemon.config(home, settings(", drain-seconds: 0, grace-seconds: 120"));
    try (ScanService service = new ScanService(config)) {
      service.markReady(() -> ServiceStatus.Watching.NOTHING);
      HttpServer server = new HttpServer(service, config);
      server.listen();
      Thread finish = new Thread(() -> server.finishStop(true));
      try (Socket open = new Socket(LOOPBACK, port)) {
        send(
            open, POST + "Expect: 100-continue\r\nContent-Length: " + MARKER.length() + "\r\n\r\n");
        assertThat(new String(open.getInputStream().readNBytes(25), UTF_8))
            .startsWith("HTTP/1.1 100");
        server.beginStop();
        assertThat(talk(get("/readyz"))).startsWith("HTTP/1.1 503");
        assertThat(talk(post("", "x"))).contains("200 OK", "connection: close");
        finish.start();
        TestDaemon.await(this::refusesConnections);
        send(open, MARKER);
        assertThat(new String(open.getInputStream().readAllBytes(), UTF_8))
            .contains("200 OK", "connection: close", "Test.Marker");
      }
      finish.join();
    }
  }

  @Test
  void aLineBreakAfterARequestDoesNotHoldUpAStop() throws Exception {
    try (TestDaemon daemon = start(", drain-seconds: 0, grace-seconds: 120");
        Socket idle = new Socket(LOOPBACK, port)) {
      idle.setSoTimeout(30_000);
      send(idle, post("", "x"));
      assertThat(new String(idle.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 200");
      send(idle, "\r\n");
      Thread stop = new Thread(() -> daemon.stop(Duration.ofSeconds(3)));
      stop.start();
      assertThat(new String(idle.getInputStream().readAllBytes(), UTF_8)).contains("clean");
      stop.join();
    }
  }

  @Test
  void servesTlsFromPemFiles() throws Exception {
    String tls = ", tls-certificate: cert.pem, tls-key: key.pem";
    assertThatThrownBy(() -> start(tls)).hasMessageContaining("cert.pem");
    SSLContext trusting = makeCertificate();
    try (TestDaemon daemon = start(tls);
        Socket socket = trusting.getSocketFactory().createSocket(LOOPBACK, port)) {
      send(socket, post("Connection: close\r\n", "x".repeat(2 << 20) + MARKER));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8)).contains("Test.Marker");
    }
  }

  private SSLContext makeCertificate() throws Exception {
    Path file = home.resolve("store.p12");
    String keytool = System.getProperty("java.home") + "/bin/keytool";
    Process making =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-alias",
                "a",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-storepass",
                "secret",
                "-keystore",
                file.toString())
            .start();
    assertThat(making.waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
    writePem("cert.pem", "CERTIFICATE", store.getCertificate("a").getEncoded());
    writePem("key.pem", "PRIVATE KEY", store.getKey("a", "secret".toCharArray()).getEncoded());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  private void writePem(String name, String kind, byte[] der) throws IOException {
    String text = Base64.getMimeEncoder().encodeToString(der);
    Files.writeString(
        home.resolve(name),
        "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(kind, text, kind));
  }

  private TestDaemon start(String settings) throws Exception {
    return new TestDaemon(home, settings(settings));
  }

  private Consumer<Config.Builder> settings(String settings) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    String yaml =
        "limits: {stream-size: 4M}\nhttp: {listen: '127.0.0.1:" + port + "'" + settings + "}";
    Path file = Files.writeString(home.resolve("c.yaml"), yaml);
    return config -> assertDoesNotThrow(() -> ConfigFile.read(file, config));
  }

  private boolean refusesConnections() {
    try {
      new Socket(LOOPBACK, port).close();
      return false;
    } catch (IOException refused) {
      return true;
    }
  }

  private void refused(int status, String request) throws IOException {
    assertThat(talk(request))
        .startsWith("HTTP/1.1 " + status)
        .contains("\"verdict\":\"error\"")
        .doesNotContain("clean");
  }

  /** Sends everything before it reads, as simple clients do. */
  private String talk(String requests) throws IOException {
    try (Socket socket = new Socket(LOOPBACK, port)) {
      send(socket, requests);
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static void send(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  private static String post(String headers, String body) {
    return POST + headers + "Content-Length: " + body.getBytes(UTF_8).length + "\r\n\r\n" + body;
  }

  private static String get(String path) {
    return "GET " + path + " HTTP/1.1\r\nHost: test\r\n\r\n";
  }
}
