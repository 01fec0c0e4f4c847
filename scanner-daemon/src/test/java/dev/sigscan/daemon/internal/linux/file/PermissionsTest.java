package dev.sigscan.daemon.internal.linux.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.linux.Capabilities;
import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.linux.Descriptors;
import dev.sigscan.daemon.internal.linux.OtherUser;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PermissionsTest {
  @Test
  void judgingAgreesWithTheKernel(@TempDir Path home) throws IOException {
    OtherUser.assumeRoot();
    OtherUser.own(home, 0, 0, 0755);
    Permissions kernel = Permissions.of(OtherUser.IDS);
    assertThat(kernel).isInstanceOf(ImpersonatedPermissions.class);
    Random random = new Random(5);
    int allowed = 0;
    for (int i = 0; i < 600; i++) {
      Path folder = Files.createDirectory(home.resolve("d" + i));
      Path file = Files.createFile(folder.resolve("f"));
      for (Path path : List.of(folder, file)) {
        OtherUser.own(
            path,
            OtherUser.USER + random.nextInt(4),
            OtherUser.GROUP + random.nextInt(4),
            random.nextInt(01000));
        if (random.nextBoolean()) {
          OtherUser.setRandomAcl(path, random);
        }
      }
      boolean expected = opens(file, kernel);
      assertThat(opens(file, new EmulatedPermissions(OtherUser.IDS)))
          .as("case %d", i)
          .isEqualTo(expected);
      allowed += expected ? 1 : 0;
    }
    assertThat(allowed).isBetween(50, 300);
    assertThat(Credentials.own().isIn(OtherUser.EXTRA_GROUP)).isFalse();
    assertThat(Capabilities.overridesPermissions()).isTrue();
    assertThat(Descriptors.below(home)).isZero();
  }

  private static boolean opens(Path file, Permissions rights) throws IOException {
    try (PathDescriptor pathFd = PathResolver.lookUp(file, true, rights, (folder, name) -> {})) {
      OpenFile.open(pathFd, rights).close();
      return true;
    } catch (AccessDeniedException e) {
      return false;
    }
  }
}
