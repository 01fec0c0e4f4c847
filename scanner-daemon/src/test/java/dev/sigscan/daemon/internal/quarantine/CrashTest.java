package dev.sigscan.daemon.internal.quarantine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CrashTest {
  @TempDir Path root;

  @ParameterizedTest
  @EnumSource(QuarantineStep.class)
  void aHaltLosesNothing(QuarantineStep step) throws Exception {
    Scene scene = new Scene(root).fill();
    Process child =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "--add-opens=java.base/java.io=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Scene.class.getName(),
                root.toString(),
                step.name())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isEqualTo(9);

    assertExactlyOneCopy(scene, step);
  }

  @ParameterizedTest
  @EnumSource(QuarantineStep.class)
  void aFullDiskLosesNothing(QuarantineStep step) throws Exception {
    Scene scene = new Scene(root).fill();
    Quarantine quarantine =
        scene.at(
            step,
            () -> {
              throw new IOException("No space left on device");
            });

    if (step == QuarantineStep.TAKE_REMOVED) {
      scene.take(quarantine);
    } else if (step.compareTo(QuarantineStep.RESTORE_PLACED) >= 0) {
      quarantine.restore(scene.take(quarantine));
    } else {
      assertThatThrownBy(() -> quarantine.restore(scene.take(quarantine)))
          .hasMessageContaining("No space");
      assertThat(Scene.names(scene.folder())).isSubsetOf("file");
    }

    assertExactlyOneCopy(scene, step);
  }

  private static void assertExactlyOneCopy(Scene scene, QuarantineStep step) throws IOException {
    Quarantine restarted = scene.open();
    boolean taken = step.compareTo(QuarantineStep.TAKE_REMOVED) >= 0;
    boolean held = taken && step.compareTo(QuarantineStep.RESTORE_PLACED) < 0;
    assertThat(restarted.ids()).hasSize(held ? 1 : 0);
    if (held) {
      assertThat(scene.folder()).isEmptyDirectory();
      restarted.restore(restarted.ids().get(0));
    }
    assertThat(scene.file()).hasContent(Scene.TEXT);
    assertThat(scene.wasRestored()).isEqualTo(taken);
    assertThat(Scene.names(scene.folder())).containsExactly("file");
    assertThat(Scene.names(scene.home())).allMatch(name -> name.endsWith(".restored-v1"));
  }
}
