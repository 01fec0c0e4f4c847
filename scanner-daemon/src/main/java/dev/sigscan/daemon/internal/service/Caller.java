package dev.sigscan.daemon.internal.service;

import dev.sigscan.daemon.internal.config.AccessSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.files.FileAccess;
import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.linux.LibC;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Who is asking, and so what they may do. */
public final class Caller {
  private final String name;
  private final int process;
  private final @Nullable Credentials credentials;
  private final Config config;

  private Caller(String name, int process, @Nullable Credentials credentials, Config config) {
    this.name = name;
    this.process = process;
    this.credentials = credentials;
    this.config = config;
  }

  /** A process on this machine. */
  public static Caller local(Credentials credentials, int process, Config config) {
    return new Caller(
        "uid " + Integer.toUnsignedString(credentials.user()), process, credentials, config);
  }

  /** A client on the network, of whom only an address is known. */
  public static Caller remote(String address, Config config) {
    return new Caller(address, 0, null, config);
  }

  /** For the log. */
  public String name() {
    return name;
  }

  /** Empty for a client on the network. */
  OptionalInt user() {
    return credentials == null ? OptionalInt.empty() : OptionalInt.of(credentials.user());
  }

  /** The name, with the process if it is known. */
  public String identity() {
    return process > 0 ? name + ", pid " + process : name.substring(name.indexOf('/') + 1);
  }

  public boolean isLocal() {
    return credentials != null;
  }

  /** Whether this is root, the daemon's user or a member of the admin group. */
  public boolean isAdmin() {
    return credentials != null
        && (credentials.isRoot()
            || credentials.user() == LibC.geteuid()
            || config.get(AccessSettings.ADMIN_GROUP).stream().anyMatch(credentials::isIn));
  }

  public boolean mayReload() {
    return isAdmin()
        || (credentials != null
            && config.get(AccessSettings.RELOAD_USERS).contains(credentials.user()));
  }

  /** The files that this caller may have scanned by path. */
  FileAccess files() {
    return credentials == null
        ? FileAccess.within(config.get(AccessSettings.REMOTE_FOLDERS))
        : FileAccess.ofUser(credentials);
  }
}
