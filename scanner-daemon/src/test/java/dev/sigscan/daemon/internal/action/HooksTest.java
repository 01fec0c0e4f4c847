package dev.sigscan.daemon.internal.action;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class HooksTest {
  private static final Duration LONG = Duration.ofSeconds(20);
  private static final Duration SHORT = Duration.ofMillis(200);
  private static final byte[] LINE = "{\"path\":\"$(a); b\"}\n".getBytes(UTF_8);

  @TempDir Path folder;

  @Test
  void aCommandGetsTheLineAndItsArgumentsAsTheyAre() throws Exception {
    Path out = folder.resolve("a $b; c");
    new CommandHook(List.of("tee", out.toString())).deliver(LINE, LONG);
    assertThat(out).hasBinaryContent(LINE);
    assertThatThrownBy(() -> new CommandHook(List.of("false")).deliver(LINE, LONG))
        .hasMessage("exit status 1");
  }

  @Test
  void aCommandThatNeitherReadsNorEndsIsKilled() throws Exception {
    Hook hook = new CommandHook(List.of("sleep", "987"));
    assertThatThrownBy(() -> hook.deliver(new byte[1 << 20], SHORT))
        .isInstanceOf(TimeoutException.class);
    TestDaemon.await(
        () ->
            ProcessHandle.current()
                .children()
                .noneMatch(child -> child.info().commandLine().orElse("").endsWith("sleep 987")));
  }

  @Test
  void aWebhookPostsAndFollowsNoRedirect() throws Exception {
    List<byte[]> bodies = Collections.synchronizedList(new ArrayList<>());
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          bodies.add(exchange.getRequestBody().readAllBytes());
          exchange.getResponseHeaders().add("Location", "/204");
          exchange.sendResponseHeaders(
              Integer.parseInt(exchange.getRequestURI().getPath().substring(1)), -1);
          exchange.close();
        });
    server.start();
    try {
      URI base = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
      new WebHook(base.resolve("/204")).deliver(LINE, LONG);
      assertThatThrownBy(() -> new WebHook(base.resolve("/307")).deliver(LINE, LONG))
          .hasMessage("HTTP status 307");
      assertThat(bodies).containsExactly(LINE, LINE);
    } finally {
      server.stop(0);
    }
  }

  @Test
  void aSilentWebhookIsGivenUp() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Hook hook = new WebHook(URI.create("http://127.0.0.1:" + silent.getLocalPort()));
      assertThatThrownBy(() -> hook.deliver(LINE, SHORT)).isInstanceOf(TimeoutException.class);
    }
  }

  @Test
  void everyUndeliveredReportIsAccountedFor() {
    List<String> failures = Collections.synchronizedList(new ArrayList<>());
    Hook stuck = (line, limit) -> new CountDownLatch(1).await();
    try (HookQueue queue = new HookQueue(stuck, LONG, (path, reason) -> failures.add(reason))) {
      for (int i = 0; i < 3; i++) {
        queue.offer(folder, new byte[HookQueue.MAX_WAITING_BYTES / 2]);
      }
    }
    assertThat(failures)
        .containsExactly(
            "too many reports are waiting", "the daemon stopped", "the daemon stopped");
  }
}
