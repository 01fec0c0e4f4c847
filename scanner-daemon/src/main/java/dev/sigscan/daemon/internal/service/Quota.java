package dev.sigscan.daemon.internal.service;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * An amount that clients share, such as connections or spool space. Thread-safe.
 *
 * <p>A local user must leave a sixteenth of what the other users have left. So a lone client can
 * use nearly all, and yet the next user finds some.
 */
public final class Quota {
  private static final int RESERVE_DIVISOR = 16;

  /** The answer to {@link #take}. */
  public enum Outcome {
    TAKEN,
    USED_UP,
    KEPT_FOR_OTHERS
  }

  private final long limit;
  private final boolean socketIsPrivate;
  private final Map<Integer, Long> usedByUser = new HashMap<>();
  private long used;

  public Quota(long limit, Config config) {
    this.limit = limit;
    this.socketIsPrivate =
        PosixFilePermissions.fromString("rwx------")
            .containsAll(config.get(ConfigKeys.SOCKET_MODE));
  }

  public long limit() {
    return limit;
  }

  /** Takes all of the amount or nothing. Without a caller, only the limit applies. */
  public synchronized Outcome take(@Nullable Caller caller, long amount) {
    if (amount > limit - used) {
      return Outcome.USED_UP;
    }
    OptionalInt user = limitedUser(caller);
    if (user.isPresent()) {
      long own = usedByUser.getOrDefault(user.getAsInt(), 0L);
      if (own + amount > share(limit - (used - own))) {
        return Outcome.KEPT_FOR_OTHERS;
      }
    }
    add(user, amount);
    return Outcome.TAKEN;
  }

  public synchronized void giveBack(@Nullable Caller caller, long amount) {
    add(limitedUser(caller), -amount);
  }

  private void add(OptionalInt user, long amount) {
    used += amount;
    user.ifPresent(
        id -> {
          usedByUser.merge(id, amount, Long::sum);
          usedByUser.remove(id, 0L);
        });
  }

  /** A socket from systemd may let other users in though the configured mode is private. */
  private OptionalInt limitedUser(@Nullable Caller caller) {
    return caller == null || (socketIsPrivate && caller.isAdmin())
        ? OptionalInt.empty()
        : caller.user();
  }

  private static long share(long available) {
    return Math.max(1, available - Math.max(1, available / RESERVE_DIVISOR));
  }
}
