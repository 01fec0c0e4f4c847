package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which files {@code scan} takes, in this process and through a daemon. */
@Timeout(60)
class SelectionTest {
  @TempDir static Path home;
  private static TestDaemon daemon;
  private static Path tree;

  @BeforeAll
  static void start() throws Exception {
    daemon = new TestDaemon(home);
    tree = home.resolve("tree");
    for (String name : List.of("a.php", "b.iso", "cache/c.php", "site/cache/d.js", "site/e.php")) {
      Files.createDirectories(tree.resolve(name).getParent());
      Files.writeString(tree.resolve(name), TestDaemon.MARKER);
    }
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--exclude=cache | a.php b.iso site/e.php",
        "--exclude=/cache --exclude=*.iso | a.php site/cache/d.js site/e.php",
        "--include=*.{php,js} --exclude=site/cache/ | a.php cache/c.php site/e.php",
        "--include=site | site/cache/d.js site/e.php",
        "--exclude=tree --one-file-system | a.php b.iso cache/c.php site/cache/d.js site/e.php"
      })
  void selectsBelowAFolder(String flags, String expected) throws IOException {
    for (Run run : scan("", (flags + " " + tree).split(" ", -1))) {
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.each("/path"))
          .containsExactlyInAnyOrderElementsOf(
              Stream.of(expected.split(" ", -1)).map(name -> tree + "/" + name).toList());
    }
  }

  @Test
  void alwaysReportsWhatIsNamed() throws IOException {
    for (Run run : scan("", "--exclude=*", tree + "/b.iso", tree + "/gone")) {
      assertThat(run.each("/verdict")).containsExactlyInAnyOrder("infected", "error");
    }
  }

  @Test
  void warnsWhenNothingIsSelected() {
    Run warned = new Run(0, "", "sigscan: no file was selected, so nothing was scanned\n");
    assertThat(scan("", "--include=\\.php$", tree.toString())).containsOnly(warned);
    assertThat(scan("", "--files-from=-")).containsOnly(warned);
  }

  @Test
  void staysOnOneFileSystem() throws IOException {
    Path mount = Path.of("/dev/shm");
    assumeTrue(!Files.getFileStore(mount).equals(Files.getFileStore(mount.getParent())));
    Path file = Files.writeString(Files.createTempFile(mount, "sigscan", ""), TestDaemon.MARKER);
    try {
      String only = "--include=" + file.getFileName();
      for (Run run : scan("", only, "/dev")) {
        assertThat(run.each("/path")).contains(file.toString());
      }
      for (Run run : scan("", only, "--one-file-system", "/dev")) {
        assertThat(run.each("/path")).doesNotContain(file.toString());
      }
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void scansAList() throws IOException {
    String list = tree + "/a.php\0" + tree + "/cache\0" + tree + "/new\nline\0";
    for (Run run : scan(list, "--files-from", "-", tree + "/b.iso")) {
      assertThat(run.each("/path"))
          .containsExactlyInAnyOrder(
              tree + "/b.iso", tree + "/a.php", tree + "/cache/c.php", tree + "/new\nline");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--exclude=[a /x | '[a' is not a glob",
        "--exclude= /x | names nothing below a folder",
        "--exclude=/srv/www/cache /srv/www/ | relative to the folder /srv/www: write '/cache'",
        "--include=in/a in | relative to the folder in: write '/a'",
        "--files-from=- - | standard input can be read only once",
        "--files-from=/no/list | cannot read the list /no/list: no such file",
        "--quiet | give a PATH"
      })
  void refuses(String words, String message) {
    for (Run run : scan("", words.split(" ", -1))) {
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains(message);
    }
  }

  private static List<Run> scan(String input, String... words) {
    return Stream.of("--db=" + daemon.signatures, "--socket=" + daemon.socket)
        .map(where -> Stream.concat(Stream.of("scan", "--json", where), Stream.of(words)))
        .map(args -> Run.withInput(input, args.toArray()))
        .toList();
  }
}
