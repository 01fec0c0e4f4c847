package dev.sigscan.daemon.internal.standin;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Gives all tests of a class one daemon and one set of signatures to run the stand-ins with. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class StandInFixture {
  StandInRuns runs;

  @BeforeAll
  void start(@TempDir Path home) throws Exception {
    runs = new StandInRuns(home);
  }

  @AfterAll
  void stop() {
    runs.close();
  }
}
