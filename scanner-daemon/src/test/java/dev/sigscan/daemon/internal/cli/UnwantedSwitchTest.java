package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import dev.sigscan.daemon.internal.service.ScanService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnwantedSwitchTest {
  @TempDir Path folder;

  @BeforeEach
  void writeSignatures() throws IOException {
    Files.writeString(folder.resolve("a.ndb"), "Test.Other:0:*:7171717171\n");
    Files.writeString(folder.resolve("a.ndu"), "PUA.Test:0:*:6d61726b6572\n");
  }

  @Test
  void theFlagReachesScanAndCheck() throws Exception {
    String db = folder.toString();
    String file = Files.writeString(folder.resolve("file"), "marker").toString();
    assertThat(Run.of("scan", "--db", db, file).out()).contains(": clean");
    assertThat(Run.of("scan", "--pua", "--db", db, file).out()).contains("PUA.Test");
    assertThat(Run.of("db", "check", db).out()).contains("(switched off): 1");
    assertThat(Run.of("db", "check", "--pua", db).out()).contains("2 usable, 0 unsupported");
  }

  @Test
  void theKeyReachesTheDaemonsReloads() throws Exception {
    Config.Builder config = Config.builder().socket(folder.resolve("socket")).state(folder);
    ConfigFile.read(Files.writeString(folder.resolve("conf"), "db: .\npua: true\n"), config);
    try (ScanService service = new ScanService(config.build())) {
      assertThat(service.database().reload().get().database().signatureCount()).isEqualTo(2);
    }
  }
}
