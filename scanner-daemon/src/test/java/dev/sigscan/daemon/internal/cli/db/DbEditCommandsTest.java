package dev.sigscan.daemon.internal.cli.db;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.cli.Run;
import dev.sigscan.daemon.internal.lifecycle.TestClient;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs each command against a daemon, and judges it by the scans that follow. */
@Timeout(60)
class DbEditCommandsTest {
  private static final String HEADER = "# sigscan local changes, format 1\n";
  private static final String ABC =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
  private static final Map<String, String> FORMAT_1 =
      Map.of(
          "patterns.ndb", HEADER + "Local.Text:0:*:736563726574\n",
          "hashes.hsb", HEADER + ABC + ":3:Local.Hash\n",
          "ignored.ign2", HEADER + "Test.Marker\n",
          "allowed.sfp",
              HEADER + "2bb80d537b1da3e38bd30361aa855686bde0eacd7162fef6a25fe97bf527a25b:6:a_b\n");

  @TempDir Path home;
  private TestDaemon daemon;

  @BeforeEach
  void start() throws Exception {
    daemon = new TestDaemon(home);
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  @Test
  void addsAndRemoves() throws Exception {
    String id = ok("add", "Local.Text", "--text=secret", "--json").each("/database/id").get(0);
    try (TestClient client = daemon.connect()) {
      assertThat(client.stream("x").path("database").asText()).isEqualTo(id);
    }
    assertThat(Run.of("reload", "--socket", daemon.socket).out()).contains(id);
    assertThat(ok("add", "Local.Text", "--text=secret").out()).startsWith("already added");
    refused("added before", "add", "Local.Text", "--text=another");
    ok("add", "Local.Hex", "--hex=61 62 ?? 64 65");
    ok("add", "Local.Hash", "--file", file("f", "abc"));
    assertThat(hits("a secret abXde")).containsExactlyInAnyOrder("Local.Text", "Local.Hex");
    assertThat(hits("abc")).containsExactly("Local.Hash");

    ok("remove", "Local.Text");
    ok("remove", "Local.Hash.UNOFFICIAL");
    assertThat(hits("a secret abXde")).containsExactly("Local.Hex");
    assertThat(hits("abc")).isEmpty();
    refused("db ignore", "remove", "Test.Marker");
  }

  @Test
  void ignoresEveryKind() throws Exception {
    source("a.hsb", ABC + ":3:Hash\n");
    source("a.ldb", "Logic;Target:0;0&1;6162;6263\n");
    source("a.yaml", "signatures:\n  - name: '#Yaml é'\n    text: abc\n");
    List<String> names = List.of("Hash", "Logic", "#Yaml é");
    for (String name : names) {
      assertThat(hits("abc")).contains(name);
      ok("ignore", name + ".UNOFFICIAL");
      assertThat(hits("abc")).doesNotContain(name);
    }
    assertThat(ok("list", "logic").out()).contains("Logic  pattern (ignored)", "Logic  ignore");
    names.forEach(name -> ok("ignore", "--undo", name));
    assertThat(hits("abc")).containsExactlyInAnyOrderElementsOf(names);
    refused("was not ignored", "ignore", "--undo", "Hash");
    refused("no signature is named", "ignore", "Later");
    ok("ignore", "--force", "Later");
    refused("is ignored", "add", "Later", "--text=later");
  }

  @Test
  void allowsOneContent() throws Exception {
    Path file = file("good", TestDaemon.MARKER);
    ok("allow", file);
    assertThat(hits(TestDaemon.MARKER)).isEmpty();
    assertThat(hits(TestDaemon.MARKER + "!")).isNotEmpty();
    ok("allow", "--undo", file);
    assertThat(hits(TestDaemon.MARKER)).isNotEmpty();
    ok("allow", file);
    ok("allow", "--undo", "--sha256", ok("list", "--local", "--json").each("/hash").get(0));
    assertThat(hits(TestDaemon.MARKER)).isNotEmpty();
    refused("no such file", "allow", home.resolve("missing"));
    refused("empty", "allow", file("nothing", ""));
  }

  @Test
  void listsAndShows() throws Exception {
    Path file =
        source(
            "a.ldb",
            "# note\nLogic;Engine:81-255,Target:1,FileSize:10-99;0&(1>2);EOF-20:68656c6c6f{2-4}00ff4?;776f726c64::i\n");
    assertThat(ok("list", "--json").each("/name")).containsExactly("Logic", "Test.Marker");
    assertThat(ok("list", "--local").out()).isEmpty();
    assertThat(ok("show", "Logic").out())
        .startsWith("Logic  pattern  " + file + ":2\n")
        .contains(
            "applies to: PE content",
            "file size: 10 to 99",
            "matches when: #0 and (#1 occurs greater than 2 times)",
            "#0: \"hello\" <2 to 4 bytes> 00 ff 4? at 20 bytes before the end",
            "#1: any-case \"world\"",
            "Logic;Engine:81-255");
    refused("no signature is named", "show", "Logi");
  }

  @Test
  void writesFormat1() throws Exception {
    ok("add", "Local.Text", "--text=secret");
    ok("add", "Local.Hash", "--file", file("f", "abc"));
    ok("ignore", "Test.Marker");
    ok("allow", file("a:b", "secret"));
    FORMAT_1.forEach((name, text) -> assertThat(local(name)).hasContent(text));
    assertThat(local("").toFile().list()).hasSameElementsAs(FORMAT_1.keySet());
  }

  @Test
  void readsFormat1AfterARestart() throws Exception {
    stop();
    Files.createDirectories(local(""));
    for (Map.Entry<String, String> file : FORMAT_1.entrySet()) {
      Files.writeString(local(file.getKey()), file.getValue());
    }
    start();
    assertThat(hits("a secret " + TestDaemon.MARKER)).containsExactly("Local.Text");
    assertThat(hits("abc")).containsExactly("Local.Hash");
    assertThat(hits("secret")).isEmpty();
    ok("remove", "Local.Text");
    assertThat(hits("a secret")).isEmpty();

    Files.writeString(local("patterns.ndb"), HEADER.replace('1', '2'));
    refused("leaves it alone", "add", "New", "--text=secret");
  }

  @Test
  void refusesWhatWouldNotBeOneSoundLine() {
    for (String name :
        List.of("A\nB", "A\rB", "A:0:*:41", "#A", " A", "A\u202e", ".UNOFFICIAL", "A (Clam)")) {
      refused("name", "add", name, "--text=secret");
    }
    refused("line break", "ignore", "--force", "A\nTest.Marker");
    refused("colon", "ignore", "--force", "a:1:Test.Marker");
    refused("colon", "add", "A", "--hex=61626364\nB:0:*:61626364");
    refused("hex", "add", "A", "--hex=6162636z");
    refused("fixed bytes", "add", "A", "--hex=61????62");
    refused("--text", "add", "A");
    assertThat(local("")).doesNotExist();
    ok("add", "A", "--text=ab", "--force");
  }

  @Test
  void undoesAChangeThatDoesNotLoad() throws Exception {
    ok("add", "Kept", "--text=secret");
    String before = Files.readString(local("patterns.ndb"));
    Path broken = Files.writeString(daemon.signatures.resolve("broken.cvd"), "cut");
    refused("broken.cvd", "add", "Lost", "--text=another");
    refused("nothing was changed", "remove", "Kept");
    assertThat(local("patterns.ndb")).hasContent(before);
    Files.delete(broken);
    assertThat(Run.of("reload", "--socket", daemon.socket).status()).isZero();
    assertThat(hits("another secret")).containsExactly("Kept");
  }

  @Test
  void losesNoChangeOfAdminsWhoWorkAtOnce() throws Exception {
    try (TestClient client = daemon.connect()) {
      for (int i = 0; i < 10; i++) {
        client.send("{'op':'db-add','name':'N" + i + "','text':'secret'}");
      }
      for (int i = 0; i < 10; i++) {
        assertThat(client.reply().path("changed").asBoolean()).isTrue();
      }
    }
    assertThat(hits("secret")).hasSize(10);
  }

  private Run db(Object... args) {
    return Run.of(
        Stream.of(new Object[] {"db"}, args, new Object[] {"--socket", daemon.socket})
            .flatMap(Arrays::stream)
            .toArray());
  }

  private Run ok(Object... args) {
    Run run = db(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private void refused(String reason, Object... args) {
    Run run = db(args);
    assertThat(run.status()).as(run.out()).isEqualTo(2);
    assertThat(run.err()).contains(reason);
  }

  private List<String> hits(String content) throws IOException {
    try (TestClient client = daemon.connect()) {
      return client.stream(content).findValuesAsText("signature");
    }
  }

  private Path source(String name, String text) throws IOException {
    Path file = Files.writeString(daemon.signatures.resolve(name), text);
    assertThat(Run.of("reload", "--socket", daemon.socket).status()).isZero();
    return file;
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(home.resolve(name), text);
  }

  private Path local(String name) {
    return home.resolve("state/local").resolve(name);
  }
}
