package dev.sigscan.internal.format.mail;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Hit;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.ScannedMember;
import dev.sigscan.Scanner;
import dev.sigscan.internal.Peers;
import dev.sigscan.internal.Scans;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whenever Python's mail parser takes the marker out of a mail, we must find it. */
class MailDifferentialTest {
  @Test
  void findsWhatPythonFinds(@TempDir Path folder) throws Exception {
    String script = Path.of("src/test/python/bent_mails.py").toAbsolutePath().toString();
    List<String> mails =
        Peers.run(folder, "python3", script, "1", "400", Scans.MARKER).lines().toList();
    Scanner scanner =
        new Scanner(
            Scans.database(folder, "a.db", "Marker=" + Scans.hex(Scans.MARKER)),
            ScanOptions.defaults().withSpoolFolder(folder).withTree(true));
    assertThat(mails).hasSizeGreaterThan(200);
    for (String line : mails) {
      String[] nameAndHash = line.split(" ", 2);
      Report report = scanner.scan(Files.readAllBytes(folder.resolve(nameAndHash[0])));
      assertThat(report.hits()).as(line).isNotEmpty();
      if (line.startsWith("sound")) {
        assertThat(report.problems()).as(line).isEmpty();
        assertThat(report.hits()).as(line).extracting(Hit::member).doesNotHaveDuplicates();
        assertThat(report.contents())
            .as(line)
            .extracting(ScannedMember::sha256)
            .contains(nameAndHash[1]);
      }
    }
  }
}
