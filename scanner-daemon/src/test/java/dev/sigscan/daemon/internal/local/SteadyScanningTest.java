package dev.sigscan.daemon.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SteadyScanningTest {
  private static final int UPDATES = 100;
  private static final int CLIENTS = 2;
  private static final String CONTENT =
      IntStream.range(0, UPDATES).mapToObj(i -> "<word-" + i + ">").collect(Collectors.joining());

  @TempDir Path home;

  @Test
  void everyReportHasTheHitsOfTheDatabaseThatItNames() throws Exception {
    Map<String, Set<String>> namesByDatabase = new HashMap<>();
    Set<String> seen = ConcurrentHashMap.newKeySet();
    AtomicBoolean finished = new AtomicBoolean();
    ExecutorService pool = Executors.newFixedThreadPool(CLIENTS);
    try (TestDaemon daemon = new TestDaemon(home);
        TestClient admin = daemon.connect()) {
      namesByDatabase.put(admin.status().at("/database/id").asText(), Set.of());
      List<Future<Set<Judged>>> clients = new ArrayList<>();
      for (int i = 0; i < CLIENTS; i++) {
        clients.add(pool.submit(() -> scan(daemon, seen, finished)));
      }
      Set<String> names = new HashSet<>();
      for (int i = 0; i < UPDATES; i++) {
        JsonNode done;
        if (i % 3 == 2) {
          done = admin.ask("{'op':'db-remove','name':'N" + (i - 2) + "'}");
          names.remove("N" + (i - 2));
        } else {
          done = admin.ask("{'op':'db-add','name':'N" + i + "','text':'<word-" + i + ">'}");
          names.add("N" + i);
        }
        assertThat(done.path("type").asText()).as(done.toString()).isEqualTo("done");
        String id = done.at("/database/id").asText();
        namesByDatabase.put(id, Set.copyOf(names));
        TestDaemon.await(() -> seen.contains(id) || clients.stream().anyMatch(Future::isDone));
      }
      finished.set(true);
      for (Future<Set<Judged>> client : clients) {
        for (Judged report : client.get()) {
          assertThat(report.hits()).isEqualTo(namesByDatabase.get(report.database()));
        }
      }
      assertThat(namesByDatabase).hasSize(UPDATES + 1);
    } finally {
      pool.shutdownNow();
    }
  }

  private record Judged(String database, Set<String> hits) {}

  private static Set<Judged> scan(TestDaemon daemon, Set<String> seen, AtomicBoolean finished)
      throws IOException {
    Set<Judged> reports = new HashSet<>();
    try (TestClient client = daemon.connect()) {
      while (!finished.get()) {
        JsonNode report = client.stream(CONTENT);
        assertThat(report.path("verdict").asText()).isIn("clean", "infected");
        String database = report.path("database").asText();
        reports.add(new Judged(database, Set.copyOf(report.findValuesAsText("signature"))));
        seen.add(database);
      }
    }
    return reports;
  }
}
