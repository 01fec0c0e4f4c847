package dev.sigscan.daemon.internal.lifecycle;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ProcessSettings;
import dev.sigscan.daemon.internal.files.UserFolders;
import dev.sigscan.daemon.internal.linux.Account;
import dev.sigscan.daemon.internal.linux.Accounts;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.protocol.SocketServer;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns a daemon that root started into the user whom its {@code clamd.conf} names. */
final class PrivilegeDrop {
  private static final int OTHERS_MAY_WRITE = 2;

  /** What a daemon keeps in its state folder. A folder with anything else is not ours to give. */
  private static final Pattern STATE_FILES =
      Pattern.compile(
          "audit\\.jsonl.*|bundle.*|cache|local|quarantine|seen\\.mv.*|sigscan\\.sock.*|upload-.*");

  private PrivilegeDrop() {}

  /** The user to become; none if this process is not root's, since it then cannot. */
  static Optional<Account> wanted(ProcessSettings settings) throws IOException {
    if (settings.user().isEmpty() || LibC.geteuid() != 0) {
      return Optional.empty();
    }
    String name = settings.user().get();
    return Optional.of(
            Accounts.account(name)
                .orElseThrow(() -> new IOException("'User': there is no user '" + name + "'")))
        .filter(account -> account.user() != 0);
  }

  static void to(Account account, Config config) throws IOException {
    handOverState(config.state(), account);
    Path socketFolder = RawPaths.absolute(config.socket()).getParent();
    if (socketFolder != null && !Files.exists(socketFolder)) {
      account.own(Files.createDirectories(socketFolder));
    } else if (socketFolder != null
        && config.socket().equals(UserFolders.SYSTEM_SOCKET)
        && FileStatus.of(socketFolder).owner() == 0) {
      account.own(socketFolder);
    }
    openOwnFiles();
    account.become();
  }

  /** The folder itself is given last, so that the user cannot change the tree meanwhile. */
  private static void handOverState(Path state, Account account) throws IOException {
    Daemon.createStateFolder(state);
    FileStatus status = FileStatus.of(state);
    if (!status.isFolder() || status.owner() != 0 || (status.mode() & OTHERS_MAY_WRITE) != 0) {
      return;
    }
    try (Stream<Path> entries = Files.list(state)) {
      if (!entries.allMatch(
          entry -> STATE_FILES.matcher(String.valueOf(entry.getFileName())).matches())) {
        return;
      }
    }
    try (Stream<Path> tree = Files.walk(state)) {
      for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
        account.own(path);
      }
    }
  }

  /** The user may be unable to reach the installation. The JVM keeps a jar open once it is used. */
  private static void openOwnFiles() throws IOException {
    ClassLoader loader = PrivilegeDrop.class.getClassLoader();
    for (URL manifest : Collections.list(loader.getResources("META-INF/MANIFEST.MF"))) {
      manifest.openStream().close();
    }
    SocketServer.prepare();
  }
}
