package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs both launchers in small trees, with scripts in place of Maven and Java. */
class LauncherTest {
  private static final String ENVIRONMENT =
      "export PATH=\"$PWD/bin:$PATH\" JAVA_HOME=\"$PWD\"; unset SIGSCAN_JAVA_OPTS\n";

  @TempDir Path folder;

  @BeforeEach
  void makeTree() throws Exception {
    Files.copy(Path.of("../sigscan"), folder.resolve("launcher"));
    Files.copy(Path.of("src/dist/launch.sh"), folder.resolve("launch.sh"));
    Files.copy(Path.of("src/dist/sigscan"), folder.resolve("installed"));
    Run made =
        Run.script(
            folder,
            """
            set -e
            mkdir -p bin 'my tree/scanner-daemon/src/main'
            mv launcher 'my tree/sigscan' && ln -s '../my tree/sigscan' bin/sigscan
            mkdir -p 'my tree/scanner-daemon/src/dist' 'my usr/bin' 'my usr/share/sigscan/lib'
            cp launch.sh 'my tree/scanner-daemon/src/dist' && mv launch.sh 'my usr/share/sigscan'
            mv installed 'my usr/bin/sigscan' && ln -s '../my usr/bin/sigscan' bin/installed
            (cd 'my usr/share/sigscan' && touch sigscan.jar && echo one >build-id)
            cat >bin/mvn <<'END'
            #!/bin/sh
            cat; echo compiling; [ -z "$BROKEN" ] || exit 1
            mkdir -p scanner-daemon/target/lib; touch scanner-daemon/target/sigscan.jar
            END
            cat >bin/java <<'END'
            #!/bin/sh
            case "$*" in *-Xbad*) exit 1 ;; esac
            for last; do :; done; echo "$last"; cat
            END
            chmod +x bin/*
            """);
    assertThat(made).isEqualTo(new Run(0, "", ""));
  }

  @Test
  void buildsOnlyWhenNeededAndLeavesTheStandardStreamsAlone() throws Exception {
    Run first = launch("echo input | sigscan 'a *'");
    Run second = launch("sigscan b");
    Run stale = launch("touch -d tomorrow 'my tree/scanner-daemon/src/main/X'; sigscan c");

    assertThat(first.out()).isEqualTo("a *\ninput\n");
    assertThat(first.err()).contains("compiling");
    assertThat(second).isEqualTo(new Run(0, "b\n", ""));
    assertThat(stale.err()).contains("compiling");
  }

  @ParameterizedTest
  @CsvSource({
    "BROKEN=1, the build failed",
    "JAVA_HOME=/missing, Java 17 or later",
    "SIGSCAN_JAVA_OPTS=-Xbad, SIGSCAN_JAVA_OPTS"
  })
  void failsWithStatusTwo(String variable, String message) throws Exception {
    Run run = launch(variable + " sigscan x");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "status, true",
    "db add x, true",
    "scan --socket=s f, true",
    "scan f, false",
    "scan -- --socket, false",
    "db check d, false",
    "daemon --socket s, false"
  })
  void onlyBriefCommandsGoWithoutTheOptimisingCompiler(String command, boolean brief)
      throws Exception {
    recordOptions();

    assertThat(launch("sigscan " + command).out().contains("TieredStopAtLevel=1")).isEqualTo(brief);
  }

  @Test
  void theUsersCollectorReplacesOurs() throws Exception {
    recordOptions();

    assertThat(launch("sigscan daemon").out()).contains("UseSerialGC");
    assertThat(launch("SIGSCAN_JAVA_OPTS=-XX:+UseG1GC sigscan daemon").out())
        .contains("UseG1GC")
        .doesNotContain("UseSerialGC");
  }

  @Test
  void usesAnArchiveOnlyWhileItIsCurrent() throws Exception {
    recordOptions();
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");

    assertThat(launch("sigscan status").out()).contains("classes.jsa").hasLineCount(1);
    // Holding the lock keeps the launcher from making a new archive.
    Run stale =
        launch(
            "cd 'my tree/scanner-daemon/target'; touch -d tomorrow lib/a.jar; flock launcher.lock sigscan status; rm lib/a.jar");
    assertThat(stale.out()).contains("status").doesNotContain("classes.jsa");
  }

  @Test
  void runsWithoutAnArchiveThatCannotBeMade() throws Exception {
    recordOptions();
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");

    Run run = launch("NO_DUMP=1 sigscan status");

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("status").doesNotContain("classes.jsa");
  }

  @Test
  void refusesAnOldJava() throws Exception {
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"11.0.2\"\n");

    assertThat(launch("sigscan status").err()).contains("older than Java 17");
  }

  @Test
  void theInstalledLauncherFindsItsFilesAndSharesTheOptions() throws Exception {
    recordOptions();
    String fromSource = launch("sigscan daemon").out();

    String expected =
        fromSource.replaceAll("my tree(/scanner-daemon/target)?", "my usr/share/sigscan");
    assertThat(launch("installed daemon")).isEqualTo(new Run(0, expected, ""));
  }

  @Test
  void theInstalledLauncherNeverBuilds() throws Exception {
    Run run = launch("rm 'my usr/share/sigscan/sigscan.jar'; installed status");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("is incomplete").doesNotContain("compiling");
  }

  @Test
  void theInstalledLauncherPassesOverTheArchiveOfAnotherBuild() throws Exception {
    recordOptions();
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");

    assertThat(launch("installed --make-class-archive && installed status").out())
        .contains("classes.jsa");
    Files.writeString(folder.resolve("my usr/share/sigscan/build-id"), "two\n");
    assertThat(launch("flock 'my usr/share/sigscan/cds.lock' installed status").out())
        .contains("status")
        .doesNotContain("classes.jsa");
  }

  @Test
  void theBackgroundJobHoldsTheLockUntilItsArchiveIsWhole() throws Exception {
    recordOptions();
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");

    assertThat(launch("installed status").out()).doesNotContain("classes.jsa");
    assertThat(launch("flock 'my usr/share/sigscan/cds.lock' installed status").out())
        .contains("classes.jsa");
  }

  @Test
  void javaInheritsWhatAServiceManagerPasses() throws Exception {
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");
    Files.writeString(
        folder.resolve("bin/java"),
        """
        #!/bin/sh
        [ "$LISTEN_PID" = $$ ] && echo "$LISTEN_FDS $NOTIFY_SOCKET" && cat <&3 && cat <&9
        """);

    Run run =
        launch(
            """
            echo passed >file
            export LISTEN_FDS=7 NOTIFY_SOCKET=notify
            sh -c 'LISTEN_PID=$$ exec installed daemon' 3<file 9<file
            """);

    assertThat(run).isEqualTo(new Run(0, "7 notify\npassed\npassed\n", ""));
  }

  private void recordOptions() throws Exception {
    Files.writeString(
        folder.resolve("bin/java"),
        """
      #!/bin/sh
      case "$*" in *-Xshare:dump*) echo classes >new; [ -z "$NO_DUMP" ] || exit 1 ;; esac
      echo "$*"
      """);
  }

  private Run launch(String script) throws Exception {
    return Run.script(folder, ENVIRONMENT + script);
  }
}
