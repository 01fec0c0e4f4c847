package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the launcher in a small tree, with scripts in place of Maven and Java. */
class LauncherTest {
  private static final String ENVIRONMENT =
      "export PATH=\"$PWD/bin:$PATH\" JAVA_HOME=\"$PWD\"; unset SIGSCAN_JAVA_OPTS\n";

  @TempDir Path folder;

  @BeforeEach
  void makeTree() throws Exception {
    Files.copy(Path.of("../sigscan"), folder.resolve("launcher"));
    Run made =
        Run.script(
            folder,
            """
            set -e
            mkdir -p bin 'my tree/scanner-daemon/src/main'
            mv launcher 'my tree/sigscan' && ln -s '../my tree/sigscan' bin/sigscan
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

  private Run launch(String script) throws Exception {
    return Run.script(folder, ENVIRONMENT + script);
  }
}
