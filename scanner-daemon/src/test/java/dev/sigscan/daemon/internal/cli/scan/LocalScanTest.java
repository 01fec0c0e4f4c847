package dev.sigscan.daemon.internal.cli.scan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Database;
import dev.sigscan.LoadOptions;
import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.cli.options.RawArguments;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.lifecycle.StuckScans;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class LocalScanTest {
  @Test
  void reportsAStuckScanAndGoesOn(@TempDir Path folder) throws Exception {
    Path rules = Files.writeString(folder.resolve("a.ndb"), TestDaemon.signature("M", "marker"));
    Path poison = StuckScans.write(folder.resolve("poison"));
    Path marked = Files.writeString(folder.resolve("marked"), "marker");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), out, out, false, false);

    try (StuckScans stuck = new StuckScans()) {
      new LocalScan(
              Database.load(List.of(rules), LoadOptions.defaults()),
              stuck.options(ScanOptions.defaults()),
              1,
              new ScanOutput(terminal, false, false, false))
          .run(
              List.of(RawArguments.path(poison.toString()), RawArguments.path(marked.toString())),
              new SelectionFlags(),
              terminal.in());

      assertThat(out.toString(UTF_8).lines())
          .containsExactly(
              poison
                  + ": incomplete: the scan ran past its time limit and could not be stopped (time-limit)",
              marked + ": infected: M at offset 0");
      assertThat(Thread.getAllStackTraces().keySet())
          .as("a lost thread must not keep the process alive")
          .filteredOn(thread -> thread.getName().equals("lost-scan"))
          .isNotEmpty()
          .allMatch(Thread::isDaemon);
    }
  }
}
