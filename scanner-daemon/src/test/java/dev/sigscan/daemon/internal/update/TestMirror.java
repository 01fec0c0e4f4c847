package dev.sigscan.daemon.internal.update;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A web server on loopback that offers one bundle. */
final class TestMirror implements AutoCloseable {
  final List<Integer> answers = new CopyOnWriteArrayList<>();
  volatile byte[] body = {};
  volatile int status = 200;
  volatile int withheld;
  volatile String requested = "";
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  TestMirror() throws IOException {
    server.createContext("/", this::answer);
    server.start();
  }

  URI address() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/latest?token=secret");
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    byte[] bytes = body;
    String tag = "\"" + Arrays.hashCode(bytes) + "\"";
    int code =
        status == 200 && tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))
            ? 304
            : status;
    requested = exchange.getRequestURI().toString();
    answers.add(code);
    exchange.getResponseHeaders().set("ETag", tag);
    exchange.sendResponseHeaders(code, code == 200 ? bytes.length : -1);
    try (OutputStream out = exchange.getResponseBody()) {
      if (code == 200) {
        out.write(bytes, 0, bytes.length - withheld);
        out.flush();
      }
    }
  }
}
