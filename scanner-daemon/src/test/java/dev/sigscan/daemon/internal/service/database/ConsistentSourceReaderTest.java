package dev.sigscan.daemon.internal.service.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.Database;
import dev.sigscan.daemon.internal.linux.OtherUser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsistentSourceReaderTest {
  @TempDir Path home;

  private interface Write {
    void run() throws IOException;
  }

  @Test
  void discardsALoadDuringWhichAFileGrew() throws Exception {
    Path file = signatures("db", "A");
    ConsistentSourceReader sources =
        new ConsistentSourceReader(List.of(home.resolve("db")), List.of());
    Write grow = () -> Files.writeString(file, "B:0:*:65666768\n", StandardOpenOption.APPEND);
    assertThat(sources.attempt(loadThen(grow))).isEmpty();
    assertThat(sources.attempt(Database::load).orElseThrow().signatureCount()).isEqualTo(2);
  }

  @Test
  void discardsALoadDuringWhichALinkWasSwappedAndSwappedBack() throws Exception {
    signatures("one", "A");
    signatures("two", "B");
    Path link = Files.createSymbolicLink(home.resolve("bundle"), Path.of("one"));
    Path there = Files.createSymbolicLink(home.resolve("there"), Path.of("two"));
    Path back = Files.createSymbolicLink(home.resolve("back"), Path.of("one"));
    ConsistentSourceReader sources = new ConsistentSourceReader(List.of(), List.of(link));
    Write swap =
        () -> {
          Files.move(there, link, StandardCopyOption.ATOMIC_MOVE);
          Files.move(back, link, StandardCopyOption.ATOMIC_MOVE);
        };
    assertThat(sources.attempt(loadThen(swap))).isEmpty();
    assertThat(sources.attempt(Database::load)).isPresent();
  }

  @Test
  void reportsAFailureOnlyIfTheFilesStoodStill() throws Exception {
    Path file = signatures("db", "A");
    ConsistentSourceReader sources = new ConsistentSourceReader(List.of(file), List.of());
    assertThat(
            sources.<Database>attempt(
                paths -> {
                  run(() -> Files.delete(file));
                  return Database.load(paths);
                }))
        .isEmpty();
    assertThatThrownBy(() -> sources.attempt(Database::load)).hasMessageContaining("no such file");
  }

  @Test
  void passesOverLostAndFoundButNoOtherUnreadableFolder() throws Exception {
    Path file = signatures("db", "A");
    Path folder = file.getParent();
    for (Path path : List.of(home, folder, file)) {
      Files.setAttribute(path, "unix:mode", 0755);
    }
    ConsistentSourceReader sources = new ConsistentSourceReader(List.of(folder), List.of());
    Database before = sources.attempt(Database::load).orElseThrow();
    signatures("db/lost+found", "Recovered");
    Path lost = folder.resolve("lost+found");
    assertThat(sources.hasChanged()).isFalse();
    Files.setAttribute(lost, "unix:mode", 0);

    assertThat(OtherUser.withoutRoot(sources::hasChanged)).isFalse();
    assertThat(OtherUser.withoutRoot(() -> sources.attempt(Database::load)).orElseThrow().id())
        .isEqualTo(before.id());

    Path other = Files.move(lost, folder.resolve("other"));
    assertThat(OtherUser.withoutRoot(sources::hasChanged)).isTrue();
    assertThatThrownBy(() -> OtherUser.withoutRoot(() -> sources.attempt(Database::load)))
        .hasMessageContaining(other + ": permission denied");
    Files.setAttribute(other, "unix:mode", 0700);
  }

  private Path signatures(String folder, String name) throws IOException {
    return Files.writeString(
        Files.createDirectory(home.resolve(folder)).resolve("a.ndb"), name + ":0:*:61626364\n");
  }

  private static ConsistentSourceReader.Reading<Database> loadThen(Write write) {
    return paths -> {
      Database database = Database.load(paths);
      run(write);
      return database;
    };
  }

  private static void run(Write write) {
    try {
      write.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
