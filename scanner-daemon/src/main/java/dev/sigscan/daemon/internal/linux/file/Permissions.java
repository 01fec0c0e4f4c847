package dev.sigscan.daemon.internal.linux.file;

import dev.sigscan.daemon.internal.linux.Capabilities;
import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;
import java.nio.file.Path;

/** Whose permissions apply when a file is opened. This class applies those of the process. */
public class Permissions {
  public static final Permissions OWN = new Permissions();

  static final int READ = 4;
  static final int SEARCH = 1;

  Permissions() {}

  /** The best way that this process has to open no more than {@code client} could. */
  public static Permissions of(Credentials client) {
    if (client.isRoot()) {
      return OWN;
    }
    Credentials own = Credentials.own();
    if (own.isRoot() && Capabilities.canChangeIds()) {
      return new ImpersonatedPermissions(client, own);
    }
    return client.equals(own) && !Capabilities.overridesPermissions()
        ? OWN
        : new EmulatedPermissions(client);
  }

  /** Refuses what {@link #open} would wrongly allow. */
  void require(PathDescriptor object, int permission) throws IOException {}

  /** Calls {@code openat}; {@code shown} is for messages. */
  int open(int folder, byte[] name, int flags, Path shown) throws IOException {
    int descriptor = LibC.openat(folder, name, flags);
    if (descriptor < 0) {
      throw LibC.lastFailure(shown);
    }
    return descriptor;
  }
}
