package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder with one file in it, and a quarantine beside it. */
record Scene(Path root) {
  static final String TEXT = "harmless-test-marker ".repeat(7000);
  static final Report REPORT =
      Report.of(Verdict.INFECTED, TEXT.length(), "db", List.of(), List.of());

  /** Halts, with no clean-up, at a step. Arguments: the root and the step. */
  public static void main(String[] args) throws IOException {
    Scene scene = new Scene(Path.of(args[0]));
    Quarantine quarantine =
        scene.at(QuarantineStep.valueOf(args[1]), () -> Runtime.getRuntime().halt(9));
    quarantine.restore(scene.take(quarantine));
  }

  interface Fault {
    void strike() throws IOException;
  }

  Scene fill() throws IOException {
    Files.createDirectories(folder());
    Files.writeString(file(), TEXT);
    return this;
  }

  Path folder() {
    return root.resolve("in");
  }

  Path file() {
    return folder().resolve("file");
  }

  Path home() {
    return root.resolve("quarantine");
  }

  Quarantine open() throws IOException {
    return Quarantine.open(home());
  }

  Quarantine at(QuarantineStep when, Fault fault) {
    return new Quarantine(
        home(),
        step -> {
          if (step == when) {
            fault.strike();
          }
        });
  }

  String take(Quarantine quarantine) throws IOException {
    try (OpenFile open = OpenFile.openNoFollow(file())) {
      return quarantine.take(file(), open, REPORT);
    }
  }

  boolean wasRestored() throws IOException {
    try (OpenFile open = OpenFile.openNoFollow(file())) {
      return open().wasRestored(open);
    }
  }

  static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
