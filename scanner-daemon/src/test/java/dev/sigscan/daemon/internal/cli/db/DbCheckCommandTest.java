package dev.sigscan.daemon.internal.cli.db;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DbCheckCommandTest {
  private static final String RARE = "9f3bc7e1d58a66f2";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"UTF-8", "UTF-16"})
  void theCaretStandsUnderTheFault(String charset) throws IOException {
    Path file =
        Files.write(
            folder.resolve("a.ndb"), "# note\r\nCaf\u00e9\033:0:*:61z2\r\n".getBytes(charset));
    Run run = Run.of("db", "check", file);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out().lines())
        .startsWith(
            file + ":2:13: error: 'z' is not a hex digit",
            "    Caf\u00e9\\u{1b}:0:*:61z2",
            " ".repeat(21) + "^");
  }

  @Test
  void aLongLineIsCutAroundTheFault() throws IOException {
    Path file = write("a.ndb", "A:0:*:" + "61".repeat(500) + "z" + "62".repeat(500));
    List<String> lines = Run.of("db", "check", file).out().lines().toList();
    assertThat(lines.get(1)).startsWith("    ...").endsWith("...").hasSizeLessThan(120);
    assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf('z'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"hex: 61 z2;11", "hex: \"61 z2\";12", "txet: a;3", "text: a: b;10", "wide: maybe;9"})
  void yamlFaultsHaveColumns(String line, String column) throws IOException {
    Run run = Run.of("db", "check", "--json", write("a.yaml", "signatures:\n- name: A\n  " + line));
    assertThat(run.each("/diagnostics/0/line")).containsExactly("3");
    assertThat(run.each("/diagnostics/0/column")).containsExactly(column);
  }

  @ParameterizedTest
  @CsvSource({
    "0;9f3b,short",
    "0;9f????3b*c7,short",
    "0;0:9f3bc7,''",
    "0;4142414241424142,repeated",
    "0;687474703a2f2f,common",
    "0;9f3bc7e1,''",
    "0;9f3b??c7e1??d58a??66f2,slow",
    "0&1;9f3b;" + RARE + ",''",
    "0|1;9f3b;" + RARE + ",short",
    "0&1=0;9f3b;" + RARE + ",short",
    "0&1;0000000000;" + RARE + ",''"
  })
  void aRuleIsJudgedByWhatItNeeds(String rule, String kind) throws IOException {
    Run run = Run.of("db", "check", "--json", write("a.ldb", "A;Target:0;" + rule));
    assertThat(run.status()).isZero();
    assertThat(run.each("/warnings/0/kind")).containsExactly(kind);
  }

  @Test
  void duplicatesNameTheFirstPlaceAcrossFormats() throws IOException {
    Path first =
        write("a.ndb", "\nA:0:*:" + RARE + "\nOtherTarget:1:*:" + RARE + "\nOff:0:*:" + RARE);
    write("b.yaml", "signatures:\n- name: B\n  hex: " + RARE.toUpperCase(Locale.ROOT));
    String md5 = "ab".repeat(16);
    Path hashes = write("c.hdb", md5 + ":3:C\n" + md5 + ":3:D\n" + md5 + ":4:A");
    write("d.ign2", "Off");
    Run run = Run.of("db", "check", folder);
    assertThat(run.status()).isZero();
    assertThat(run.out().lines().filter(line -> line.contains("warning:")))
        .containsExactly(
            folder
                + "/b.yaml:2: warning: 'B' has the same pattern as "
                + first
                + ":2 [duplicate-pattern]",
            hashes + ":2:1: warning: 'D' has the same hash as " + hashes + ":1 [duplicate-hash]",
            hashes + ":3:36: warning: 'A' has the same name as " + first + ":2 [duplicate-name]");
  }

  @Test
  void manyWarningsAreCountedButNotAllShown() throws IOException {
    Path file = write("a.db", ("A=" + RARE + "\n").repeat(31));
    String out = Run.of("db", "check", file).out();
    assertThat(out.lines().filter(line -> line.contains("warning:"))).hasSize(10);
    assertThat(out).contains("warnings: duplicate-pattern: 30");
    assertThat(Run.of("db", "check", "--json", file).each("/warnings/29/line"))
        .containsExactly("31");
  }

  @Test
  void goodFilesShowFalseAlarmsAndWhatWasNotRead() throws IOException {
    Path db = write("a.db", "Loud=68656c6c6f\nQuiet=" + RARE);
    Path good = Files.createDirectory(folder.resolve("good"));
    assertThat(Run.of("db", "check", "--against", good, db).err()).contains("no file");
    write("good/plain", "nothing");
    assertThat(Run.of("db", "check", "--against", good, db).status()).isZero();

    Files.write(good.resolve("cut.gz"), HexFormat.of().parseHex("1f8b08000000000000034b4c4a4e"));
    Run unread = Run.of("db", "check", "--against", good, db);
    assertThat(unread.status()).isEqualTo(2);
    assertThat(unread.out()).contains("not read fully: " + good + "/cut.gz");

    Path greeting = write("good/greeting", "hello");
    Run hit = Run.of("db", "check", "--json", "--against", good, db);
    assertThat(hit.status()).isEqualTo(1);
    assertThat(hit.each("/against/hits/0/signature")).containsExactly("Loud");
    assertThat(hit.each("/against/hits/0/examples/0")).containsExactly(greeting.toString());
    assertThat(hit.each("/against/hits/1/signature")).containsExactly("");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
