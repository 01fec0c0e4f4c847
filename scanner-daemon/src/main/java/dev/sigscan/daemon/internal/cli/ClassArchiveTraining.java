package dev.sigscan.daemon.internal.cli;

import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the common commands in the working folder, which must be empty. The launcher records which
 * classes that loads, and puts them in its class-data archive.
 */
public final class ClassArchiveTraining {
  private static final List<String> COMMANDS =
      List.of(
          "--version",
          "--help",
          "scan --db db db",
          "scan --db db --json db",
          "scan --db db --no-unpack --threads 1 --quiet db",
          "scan db",
          "status --socket socket",
          "reload --socket socket",
          "scan --socket socket db",
          "db list --socket socket",
          "quarantine list --socket socket");

  private ClassArchiveTraining() {}

  /** Exits with status 2 if a command fails. */
  public static void main(String[] args) throws IOException, InterruptedException {
    writeFiles();
    Thread daemon = new Thread(() -> run("daemon --config daemon.yaml --socket socket"));
    daemon.setDaemon(true);
    daemon.start();
    while (daemon.isAlive() && !Files.exists(Path.of("socket"))) {
      daemon.join(10);
    }
    boolean failed = false;
    for (String command : COMMANDS) {
      failed |= run(command) == ExitStatus.FAILED;
    }
    System.exit(failed ? ExitStatus.FAILED : ExitStatus.OK);
  }

  private static void writeFiles() throws IOException {
    Path db = Files.createDirectory(Path.of("db"));
    Files.writeString(db.resolve("a.ndb"), "Body:0:*:72756c65??61*636f6e64\n");
    Files.writeString(db.resolve("a.ldb"), "Logical;Target:0;0&1;72756c65;636f6e64\n");
    Files.writeString(db.resolve("a.hdb"), "0123456789abcdef".repeat(2) + ":10:Hash\n");
    Files.writeString(
        db.resolve("a.yar"),
        "rule a { strings: $a = \"rule\" nocase $b = /co+nd/ $c = { 72 ?? 6c 65 } condition: all of them and filesize > 1 }\n");
    Files.createDirectory(Path.of("watched"));
    Files.writeString(Path.of("daemon.yaml"), "{db: [db], state: state, watch: [watched]}\n");
  }

  private static int run(String command) {
    return Main.run(Terminal.system(), command.split(" "));
  }
}
