package dev.sigscan.daemon.internal.service;

import static dev.sigscan.daemon.internal.service.Quota.Outcome.KEPT_FOR_OTHERS;
import static dev.sigscan.daemon.internal.service.Quota.Outcome.TAKEN;
import static dev.sigscan.daemon.internal.service.Quota.Outcome.USED_UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import dev.sigscan.daemon.internal.linux.Credentials;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuotaTest {
  @TempDir Path home;

  @Test
  void eachUserLeavesASixteenthOfWhatTheOthersLeft() throws IOException {
    Quota quota = quota("rw-rw-rw-");

    assertThat(takeAll(quota, user(0))).isEqualTo(960);
    assertThat(quota.take(user(0), 1)).isEqualTo(KEPT_FOR_OTHERS);
    assertThat(takeAll(quota, user(50_001))).isEqualTo(60);
    assertThat(takeAll(quota, user(50_002))).isEqualTo(3);
    assertThat(takeAll(quota, user(50_003))).isEqualTo(1);
    assertThat(quota.take(user(50_004), 1)).isEqualTo(USED_UP);
    quota.giveBack(user(0), 960);
    assertThat(takeAll(quota, user(0))).isEqualTo(900);
  }

  @Test
  void nothingIsKeptFromTheOwnerOfAPrivateSocketOrFromTheNetwork() throws IOException {
    assertThat(takeAll(quota("rw-------"), user(0))).isEqualTo(1024);
    assertThat(takeAll(quota("rw-------"), user(50_001))).isEqualTo(960);
    assertThat(takeAll(quota("rw-rw-rw-"), Caller.remote("host", Config.DEFAULTS))).isEqualTo(1024);
  }

  private Quota quota(String mode) throws IOException {
    return new Quota(
        1024,
        TestDaemon.config(
            home, to -> to.set(ConfigKeys.SOCKET_MODE, PosixFilePermissions.fromString(mode))));
  }

  private static Caller user(int id) {
    return Caller.local(new Credentials(id, id, Set.of()), 1, Config.DEFAULTS);
  }

  private static int takeAll(Quota quota, Caller caller) {
    int taken = 0;
    while (quota.take(caller, 1) == TAKEN) {
      taken++;
    }
    return taken;
  }
}
