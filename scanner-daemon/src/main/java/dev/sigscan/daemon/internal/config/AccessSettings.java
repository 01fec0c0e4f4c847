package dev.sigscan.daemon.internal.config;

import dev.sigscan.daemon.internal.linux.Accounts;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Who may do what, besides root and the daemon's own user.
 *
 * @param socketGroup the group that owns the socket
 * @param adminGroup the group whose members may use every operation
 * @param reloadUsers further users who may reload the signatures
 * @param remoteFolders where clients on the network may have paths scanned
 */
public record AccessSettings(
    OptionalInt socketGroup,
    OptionalInt adminGroup,
    Set<Integer> reloadUsers,
    List<Path> remoteFolders) {

  /** The user as whom freshclam runs, and sends RELOAD after an update. */
  private static final String FRESHCLAM_USER = "clamav";

  public static AccessSettings defaults() {
    Set<Integer> freshclam =
        Accounts.user(FRESHCLAM_USER).stream().boxed().collect(Collectors.toUnmodifiableSet());
    return new AccessSettings(OptionalInt.empty(), OptionalInt.empty(), freshclam, List.of());
  }

  public AccessSettings withSocketGroup(int group) {
    return new AccessSettings(OptionalInt.of(group), adminGroup, reloadUsers, remoteFolders);
  }

  public AccessSettings withAdminGroup(int group) {
    return new AccessSettings(socketGroup, OptionalInt.of(group), reloadUsers, remoteFolders);
  }

  public AccessSettings withReloadUsers(Set<Integer> users) {
    return new AccessSettings(socketGroup, adminGroup, Set.copyOf(users), remoteFolders);
  }

  public AccessSettings withRemoteFolders(List<Path> folders) {
    return new AccessSettings(socketGroup, adminGroup, reloadUsers, List.copyOf(folders));
  }
}
