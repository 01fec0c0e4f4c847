package dev.sigscan.daemon.internal.lifecycle;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.WatchedFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** A daemon in this process, with its own signatures, socket, state and watched folder. */
public final class TestDaemon implements AutoCloseable {
  public static final String MARKER = "harmless-test-marker";

  public final Path signatures;
  public final Path watched;
  public final Path socket;
  private final Daemon daemon;
  private final List<Throwable> failures = Collections.synchronizedList(new ArrayList<>());
  private boolean stopped;

  public TestDaemon(Path home) throws Exception {
    this(home, config -> {});
  }

  public TestDaemon(Path home, Consumer<Config.Builder> changes) throws Exception {
    Config config = config(home, changes);
    signatures = config.get(ConfigKeys.DATABASES).get(0);
    watched = home.resolve("watched");
    socket = config.socket();
    daemon = Daemon.start(config, failures::add);
  }

  /** Lays out a daemon's files in {@code home}, with one signature: Test.Marker. */
  public static Config.Builder builder(Path home) throws IOException {
    Path signatures = Files.createDirectories(home.resolve("signatures"));
    Files.writeString(signatures.resolve("test.ndb"), signature("Test.Marker", MARKER));
    return Config.builder()
        .databases(List.of(signatures))
        .socket(home.resolve("s.sock"))
        .state(home.resolve("state"))
        .set(
            ConfigKeys.WATCH,
            List.of(new WatchedFolder(Files.createDirectories(home.resolve("watched")))))
        .set(ConfigKeys.THREADS, 2);
  }

  public static Config config(Path home, Consumer<Config.Builder> changes) throws IOException {
    Config.Builder config = builder(home);
    changes.accept(config);
    return config.build();
  }

  /** An .ndb line. */
  public static String signature(String name, String text) {
    return name + ":0:*:" + HexFormat.of().formatHex(text.getBytes(UTF_8)) + "\n";
  }

  /** Waits for a condition; the test's own timeout ends the wait if it never holds. */
  public static void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(10);
    }
  }

  public TestClient connect() throws IOException {
    return new TestClient(socket);
  }

  public Optional<String> fault() {
    return daemon.fault();
  }

  public void stop(Duration grace) {
    if (!stopped) {
      stopped = true;
      daemon.stop(grace);
    }
  }

  @Override
  public void close() {
    stop(Duration.ZERO);
    assertThat(failures).isEmpty();
  }
}
