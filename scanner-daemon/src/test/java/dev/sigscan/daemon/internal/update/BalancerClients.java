package dev.sigscan.daemon.internal.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * Scans over HTTP and INSTREAM, without retries. An outcome is {@link #RIGHT}, {@link #NO_VERDICT}
 * or the wrong answer itself.
 */
record BalancerClients(HttpClient http, int httpPort, int tcpPort) {
  static final String RIGHT = "right";
  static final String NO_VERDICT = "no verdict";

  /** Larger than HAProxy's buffer. */
  private static final String PLAIN = "plain words ".repeat(4000);

  /** The marker comes last, so that content which was cut short would pass as clean. */
  private static final String MARKED = PLAIN + Publisher.marker(1);

  List<String> scanEachWay() throws InterruptedException {
    return List.of(
        post(MARKED, "infected"),
        stream(MARKED, "stream: Test.V1.UNOFFICIAL FOUND\0"),
        post(PLAIN, "clean"),
        stream(PLAIN, "stream: OK\0"));
  }

  /** Sends a replica all but the marker. The result sends the rest, and gives the outcome. */
  Callable<String> beginUpload() throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), httpPort);
    send(
        socket,
        "POST /v1/scan HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"
            + "Expect: 100-continue\r\nContent-Length: "
            + MARKED.length()
            + "\r\n\r\n");
    expect(socket, "HTTP/1.1 100 Continue\r\n\r\n");
    send(socket, PLAIN);
    return () -> {
      try (socket) {
        send(socket, Publisher.marker(1));
        String response = readRest(socket);
        return response.isEmpty()
            ? NO_VERDICT
            : judge(
                response.startsWith("HTTP/1.1 200"), response.split("\r\n\r\n", 2)[1], "infected");
      } catch (IOException broken) {
        return NO_VERDICT;
      }
    };
  }

  /** Opens a session with a replica. The result scans in it, and gives the outcome. */
  Callable<String> beginSession() throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), tcpPort);
    send(socket, "zIDSESSION\0zPING\0");
    expect(socket, "1: PONG\0");
    return () -> {
      try (socket) {
        sendStream(socket, MARKED);
        send(socket, "zEND\0");
        return judge(readRest(socket), "2: stream: Test.V1.UNOFFICIAL FOUND\0");
      } catch (IOException broken) {
        return NO_VERDICT;
      }
    };
  }

  private String post(String content, String verdict) throws InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + "/v1/scan"))
            .POST(HttpRequest.BodyPublishers.ofString(content))
            .build();
    try {
      HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
      return judge(response.statusCode() == 200, response.body(), verdict);
    } catch (IOException broken) {
      return NO_VERDICT;
    }
  }

  private String stream(String content, String wanted) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), tcpPort)) {
      sendStream(socket, content);
      return judge(readRest(socket), wanted);
    } catch (IOException broken) {
      return NO_VERDICT;
    }
  }

  private static String judge(boolean succeeded, String body, String verdict) {
    if (!body.startsWith("{\"verdict\":\"" + (succeeded ? verdict : "error") + "\"")) {
      return body;
    }
    return succeeded ? RIGHT : NO_VERDICT;
  }

  private static String judge(String reply, String wanted) {
    if (reply.isEmpty()) {
      return NO_VERDICT;
    }
    return reply.equals(wanted) ? RIGHT : reply;
  }

  private static void sendStream(Socket socket, String content) throws IOException {
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
    out.writeBytes("zINSTREAM\0");
    out.writeInt(content.length());
    out.writeBytes(content);
    out.writeInt(0);
    out.flush();
  }

  private static void send(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  private static void expect(Socket socket, String text) throws IOException {
    assertThat(socket.getInputStream().readNBytes(text.length())).asString(UTF_8).isEqualTo(text);
  }

  private static String readRest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }
}
