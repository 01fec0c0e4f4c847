package dev.sigscan.daemon.internal.standin;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.standin.StandInRuns.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A find is printed between the scan and the action, so that is when these tests swap things. */
@Timeout(30)
class FileActionTest extends StandInFixture {
  private static final String PRECIOUS = "another user's file";

  private Path inbox;
  private Path bad;
  private Path target;
  private Path elsewhere;
  private Path precious;

  private interface Swap {
    void run() throws IOException;
  }

  @BeforeEach
  void makeFiles(@TempDir Path folder) throws IOException {
    Path home = folder.toRealPath();
    inbox = Files.createDirectory(home.resolve("inbox"));
    bad = Files.writeString(Files.createDirectory(inbox.resolve("sub")).resolve("file"), MARKER);
    target = Files.createDirectory(home.resolve("target"));
    elsewhere = Files.createDirectory(home.resolve("elsewhere"));
    precious =
        Files.writeString(
            Files.createDirectory(elsewhere.resolve("sub")).resolve("file"), PRECIOUS);
  }

  static Stream<Arguments> actions() {
    return Stream.concat(
        transfers(),
        Stream.of(
            Arguments.of(StandIn.CLAMSCAN, "remove"), Arguments.of(StandIn.CLAMDSCAN, "remove")));
  }

  static Stream<Arguments> transfers() {
    return Stream.of(StandIn.CLAMSCAN, StandIn.CLAMDSCAN)
        .flatMap(program -> Stream.of("move", "copy").map(action -> Arguments.of(program, action)));
  }

  @ParameterizedTest
  @MethodSource("actions")
  void leavesALinkThatTookTheFilesPlace(StandIn program, String action) throws IOException {
    Result result = run(program, action, () -> swapForLink(bad, precious));

    assertThat(bad).isSymbolicLink();
    assertOnlyTheScannedFileWasTaken(action, result);
  }

  @ParameterizedTest
  @MethodSource("actions")
  void leavesAnotherFileThatTookItsName(StandIn program, String action) throws IOException {
    Result result =
        run(
            program,
            action,
            () -> {
              Files.delete(bad);
              Files.createLink(bad, precious);
            });

    assertThat(bad).hasContent(PRECIOUS);
    assertOnlyTheScannedFileWasTaken(action, result);
  }

  @ParameterizedTest
  @MethodSource("actions")
  void doesNotFollowALinkThatTookItsFoldersPlace(StandIn program, String action)
      throws IOException {
    assertOnlyTheScannedFileWasTaken(
        action,
        run(program, action, () -> swapForLink(inbox.resolve("sub"), elsewhere.resolve("sub"))));
  }

  @ParameterizedTest
  @MethodSource("actions")
  void doesNotFollowALinkThatTookAHigherFoldersPlace(StandIn program, String action)
      throws IOException {
    assertOnlyTheScannedFileWasTaken(
        action, run(program, action, () -> swapForLink(inbox, elsewhere)));
  }

  @ParameterizedTest
  @MethodSource("transfers")
  void doesNotFollowALinkThatTookTheTargetsPlace(StandIn program, String action)
      throws IOException {
    Result result = run(program, action, () -> swapForLink(target, elsewhere));

    assertThat(result.err()).singleElement().asString().contains("symbolic link");
    assertThat(elsewhere.toFile().list()).containsExactly("sub");
    assertThat(bad).hasContent(MARKER);
  }

  @ParameterizedTest
  @MethodSource("transfers")
  void passesOverWhatIsPlantedInTheTarget(StandIn program, String action) throws IOException {
    Result result =
        run(
            program,
            action,
            () -> {
              Files.createSymbolicLink(target.resolve("file"), precious);
              Files.createSymbolicLink(target.resolve("file.001"), elsewhere.resolve("new"));
              Files.createLink(target.resolve("file.002"), precious);
              Files.createSymbolicLink(target.resolve("file.003"), elsewhere);
            });

    assertThat(result.err()).isEmpty();
    assertThat(target.resolve("file.004")).hasContent(MARKER);
    assertThat(precious).hasContent(PRECIOUS);
    assertThat(elsewhere.toFile().list()).containsExactly("sub");
    assertThat(Files.exists(bad)).isEqualTo(action.equals("copy"));
  }

  @Test
  void shortensANameThatLeavesNoRoomForANumber() throws IOException {
    String name = "n".repeat(255);
    Files.move(bad, bad.resolveSibling(name));
    Files.writeString(target.resolve(name), PRECIOUS);

    run(StandIn.CLAMSCAN, "move", () -> {});

    assertThat(target.resolve(name)).hasContent(PRECIOUS);
    assertThat(target.resolve("n".repeat(240) + ".001")).hasContent(MARKER);
  }

  private Result run(StandIn program, String action, Swap swap) {
    Result result =
        runs.run(
            program,
            line -> {
              if (line.endsWith(" FOUND")) {
                swap.run();
              }
            },
            List.of("--" + action + (action.equals("remove") ? "" : "=" + target), inbox));
    assertThat(result.status()).as(result.toString()).isEqualTo(1);
    return result;
  }

  private static void swapForLink(Path path, Path to) throws IOException {
    Files.move(path, path.resolveSibling("aside"));
    Files.createSymbolicLink(path, to);
  }

  private void assertOnlyTheScannedFileWasTaken(String action, Result result) {
    assertThat(precious).hasContent(PRECIOUS);
    if (action.equals("copy")) {
      assertThat(target.resolve("file")).hasContent(MARKER);
    } else {
      assertThat(target).isEmptyDirectory();
      assertThat(result.err()).singleElement().asString().startsWith("ERROR: Can't " + action);
      assertThat(result.out()).anyMatch(line -> line.matches("Not \\w+: 1"));
    }
  }
}
