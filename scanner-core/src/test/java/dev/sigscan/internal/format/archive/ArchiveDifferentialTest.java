package dev.sigscan.internal.format.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.ScannedMember;
import dev.sigscan.Scanner;
import dev.sigscan.internal.Peers;
import dev.sigscan.internal.Scans;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whenever another program takes the marker out of an archive, we must find it. */
class ArchiveDifferentialTest {
  private static final List<String> PEERS =
      List.of(
          "7z",
          "bsdtar",
          "tar",
          "bzip2",
          "xz",
          "zstd",
          "lz4",
          "lzip",
          "lzop",
          "compress",
          "mkzftree",
          "genisoimage");

  @Test
  void findsWhatArchiversFind(@TempDir Path folder) throws Exception {
    PEERS.forEach(peer -> Peers.require("/usr/bin/" + peer));
    String script = Path.of("src/test/python/bent_archives.py").toAbsolutePath().toString();
    List<String> files =
        Peers.run(folder, "python3", script, "1", "400", Scans.MARKER).lines().toList();
    Scanner scanner =
        new Scanner(
            Scans.database(folder, "a.db", "Marker=" + Scans.hex(Scans.MARKER)),
            ScanOptions.defaults().withSpoolFolder(folder).withTree(true));
    assertThat(files).hasSizeGreaterThan(250);
    SoftAssertions softly = new SoftAssertions();
    for (String line : files) {
      String[] nameAndHash = line.split(" ", 3);
      Report report = scanner.scan(Files.readAllBytes(folder.resolve(nameAndHash[0])));
      softly.assertThat(report.hits()).as(line).isNotEmpty();
      if (line.startsWith("sound")) {
        softly.assertThat(report.problems()).as(line).isEmpty();
        softly
            .assertThat(report.contents())
            .as(line)
            .extracting(ScannedMember::sha256)
            .contains(nameAndHash[1]);
      }
    }
    softly.assertAll();
  }
}
