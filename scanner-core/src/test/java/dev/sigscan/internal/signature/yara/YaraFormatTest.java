package dev.sigscan.internal.signature.yara;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.database;
import static dev.sigscan.internal.Scans.names;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Database;
import dev.sigscan.Hit;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class YaraFormatTest {
  @TempDir Path folder;

  @Test
  void aHitTellsTagsMetaAndStrings() {
    Database database =
        database(
            folder,
            "a.yar",
            """
        rule One : first second {
          meta: text = "é" number = -3 flag = true text = "again"
          strings: $a = "abc" $b = "xyz" private $c = { 61 ~61 } $d = "absent"
          condition: any of them
        }
        """);
    Hit hit = new Scanner(database).scan(bytes("xyz abc aa abc")).hits().get(0);
    assertThat(hit.signature() + "@" + hit.offset()).isEqualTo("YARA.One@4");
    assertThat(hit.tags()).containsExactly("first", "second");
    assertThat(hit.meta())
        .isEqualTo(Map.of("text", List.of("é", "again"), "number", -3L, "flag", true));
    assertThat(hit.strings())
        .map(each -> each.name() + "@" + each.offset())
        .containsExactly("$a@4", "$a@11", "$c@4", "$c@9", "$c@11");
  }

  @Test
  void aBrokenRuleTakesOnlyItsDependentsWithIt() {
    Database database =
        database(
            folder,
            "a.yar",
            """
        import "cuckoo"
        rule Broken { strings: $a = "rule X { condition: true }" nocse /* rule Y { condition: true } */ condition: $a }
        rule Dependent { condition: Broken }
        rule Module { condition: cuckoo.network.dns_lookup(/x/) }
        rule Open { condition: (true
        private rule Hidden { condition: true }
        rule Sound { condition: Hidden }
        rule Sound { condition: false }
        rule Unused { strings: $a = "a" condition: true }
        rule Mixed { condition: 1 + "a" }
        """,
            "b.yar",
            "rule Early { condition: true }\nglobal rule Limit { condition: nothing }");
    assertThat(names(database, bytes("x"))).containsExactly("YARA.Sound");
    assertThat(database.diagnostics())
        .map(each -> each.line() + ":" + each.column())
        .containsExactly("2:58", "3:29", "4:26", "6:1", "8:6", "9:24", "10:27", "2:32", "1:1");
    assertThat(database.diagnostics().get(0).message())
        .contains("rule Broken", "did you mean 'nocase'");
    assertThat(database.diagnostics().get(2).message()).contains("'cuckoo' is not supported");
  }

  @Test
  void aGlobalRuleBindsItsOwnFileOnly() {
    Database database =
        database(
            folder,
            "a.yar",
            "rule A { condition: true } private global rule Small { condition: filesize < 3 }",
            "b.YARA",
            "rule B { condition: true } rule Small { condition: false }");
    assertThat(names(database, bytes("x"))).containsExactly("YARA.A", "YARA.B");
    assertThat(names(database, bytes("xyz"))).containsExactly("YARA.B");
  }

  @Test
  void includesShareTheNamespaceAndCountForTheId() throws Exception {
    Path main =
        Files.writeString(
            folder.resolve("a.yar"),
            "include \"part.inc\" include \"missing\" include \"a.yar\"\r\nrule Outer { condition: Inner }",
            UTF_16);
    Path part =
        Files.writeString(folder.resolve("part.inc"), "\nrule Inner { condition: true } rule ?");
    Database before = Database.load(List.of(main));
    assertThat(names(before, bytes("x"))).containsExactly("YARA.Inner", "YARA.Outer");
    assertThat(before.diagnostics())
        .map(each -> Path.of(each.file()).getFileName() + ":" + each.line())
        .containsExactly("part.inc:2", "a.yar:1", "a.yar:1");
    Files.writeString(part, "rule Inner { condition: false }");
    Database after = Database.load(List.of(main));
    assertThat(after.id()).isNotEqualTo(before.id());
    assertThat(names(after, bytes("x"))).isEmpty();
  }

  @Test
  void rulesSeeMembersByNameAndNoViews() throws IOException {
    Database database =
        database(
            folder,
            "a.yar",
            """
        rule Named { condition: filename == "b.txt" and extension == ".txt" and filepath endswith "a.zip/in/b.txt" }
        rule Lower { strings: $a = "marker" condition: $a }
        rule Upper { strings: $a = "MARKER" condition: $a and filetype == "" and owner == "" }
        rule Ignored { condition: true }
        """,
            "a.ign2",
            "YARA.Ignored",
            "a.ndb",
            "Viewer:7:*:7a7a7a7a");
    Path zip = folder.resolve("a.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("in/b.txt"));
      out.write(bytes("some text with a MARKER in it"));
    }
    assertThat(new Scanner(database).scan(zip).hits())
        .map(hit -> hit.signature() + hit.member())
        .containsExactly("YARA.Named[in/b.txt]", "YARA.Upper[in/b.txt]");
  }

  @Test
  void endlessRulesAreNamedAndNoRegularExpressionIsOne() {
    Database database =
        database(
            folder,
            "a.yar",
            """
        rule Loop { condition: for any i in (0..9223372036854775807) : (i + filesize == 3) }
        rule Regex { strings: $a = /(a|aa)+(a*)*[bc]/ condition: $a }
        rule Dense { strings: $a = "a" condition: $a at filesize - 1 and @a[1100000] == 0 }
        """);
    Report report =
        new Scanner(database, ScanOptions.defaults().withUnpack(false))
            .scan(bytes("a".repeat(1_200_000)));
    assertThat(report.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(report.problems())
        .map(problem -> problem.message().split(" ", -1)[0])
        .containsExactlyInAnyOrder("YARA.Loop", "YARA.Dense");
  }

  @Test
  void conditionsPastTheLimitsAreRefused() {
    StringBuilder text = new StringBuilder("rule r0 { condition: filesize > 0 }\n");
    for (int i = 1; i < 40; i++) {
      text.append("rule r%d { condition: r%d and r%d }\n".formatted(i, i - 1, i - 1));
    }
    Database database =
        database(
            folder,
            "a.yar",
            text.toString(),
            "b.yar",
            "rule Deep { condition: " + "(".repeat(100_000) + "}",
            "c.yar",
            "rule Long { condition: filesize" + " + filesize".repeat(100_000) + "}");
    assertThat(database.diagnostics())
        .filteredOn(each -> each.message().contains("at most"))
        .hasSize(3);
  }
}
