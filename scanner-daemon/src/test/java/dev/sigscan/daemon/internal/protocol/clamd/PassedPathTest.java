package dev.sigscan.daemon.internal.protocol.clamd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class PassedPathTest {
  @Test
  void rulesSeeThePathOfAPassedDescriptorUntilItsFileIsDeleted(@TempDir Path home)
      throws Exception {
    Files.writeString(
        Files.createDirectory(home.resolve("signatures")).resolve("a.yar"),
        "rule Named { condition: filename startswith \"a.job\" }");
    Path file = Files.writeString(home.resolve("a.job"), "plain");
    String script =
        """
        import os, socket, sys
        fd = os.open(sys.argv[2], os.O_RDONLY)
        def scan():
            with socket.socket(socket.AF_UNIX) as s:
                s.connect(sys.argv[1])
                socket.send_fds(s, [b'nFILDES\\nx'], [fd])
                print(s.makefile().readline().split(': ')[1], end='')
        scan()
        os.remove(sys.argv[2])
        scan()
        """;
    try (TestDaemon daemon = new TestDaemon(home)) {
      assertThat(Wire.python(script, daemon.socket, file).lines())
          .containsExactly("YARA.Named.UNOFFICIAL FOUND", "OK", "exit 0");
    }
  }
}
