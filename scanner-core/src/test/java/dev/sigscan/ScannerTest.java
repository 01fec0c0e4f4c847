package dev.sigscan;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.database;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.Scans.hits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.Scans;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScannerTest {
  @TempDir Path folder;

  @Test
  void listsOverlappingNestedAndEqualPatterns() {
    Database database =
        database(folder, "a.db", "he=6865\nshe=736865\nhis=686973\nhers=68657273\ntwin=6865");
    assertThat(hits(database, Mode.OCCURRENCES, "ushers"))
        .containsExactly("she@1", "he@2", "hers@2", "twin@2");
    assertThat(hits(database, Mode.FIRST_HIT, "ushers")).hasSize(1);
  }

  @Test
  void followsExitLinks() {
    Database database = database(folder, "a.db", "dabce=6461626365\nabc=616263\nbc=6263");
    assertThat(hits(database, Mode.OCCURRENCES, "dabc")).containsExactly("abc@1", "bc@2");
  }

  @Test
  void matchesWildcards() {
    Database database = database(folder, "a.db", "W=6162????63??");
    assertThat(hits(database, Mode.OCCURRENCES, "xabvccababcax")).containsExactly("W@1", "W@6");
    assertThat(hits(database, Mode.EACH_SIGNATURE, "xabvccababcax")).containsExactly("W@1");
  }

  @Test
  void countsWhatIsTooMuchToList() {
    Database database = database(folder, "a.db", "Zeros=000000");
    byte[] zeros = new byte[3_000_000];
    Report counted = new Scanner(database, ScanOptions.defaults().withMode(Mode.COUNT)).scan(zeros);
    assertThat(counted.hits().get(0).count()).hasValue(2_999_998);
    Report listed =
        new Scanner(database, ScanOptions.defaults().withMode(Mode.OCCURRENCES)).scan(zeros);
    assertThat(listed.problems()).extracting(Problem::code).containsExactly("hit-limit");
  }

  @Test
  void whatCannotBeReadIsNeverClean() {
    Scanner scanner = new Scanner(database(folder, "a.db", "A=616263"));
    assertThat(scanner.scan(folder.resolve("gone")).verdict()).isEqualTo(Verdict.ERROR);
    assertThat(scanner.scan(folder).verdict()).isEqualTo(Verdict.ERROR);
    Thread.currentThread().interrupt();
    Report interrupted = scanner.scan(new byte[10]);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(interrupted.problems()).extracting(Problem::code).containsExactly("cancelled");
  }

  @Test
  void theExampleFindsAMarkerAcrossFourGibibytesInASmallHeap() throws Exception {
    Path signatures = Files.writeString(folder.resolve("a.db"), "Far=" + hex("a harmless marker"));
    Path sparse = folder.resolve("sparse");
    try (RandomAccessFile file = new RandomAccessFile(sparse.toFile(), "rw")) {
      file.setLength(5L << 30);
      file.seek((4L << 30) - 8);
      file.write(bytes("a harmless marker"));
    }
    assertThat(Scans.runExample("-Xmx128m", signatures, sparse))
        .isEqualTo("INFECTED\nFar at 4294967288\n");
  }
}
