package dev.sigscan.daemon.internal.linux;

import java.io.IOException;
import java.nio.file.Path;

/** Whose permissions apply when a file is opened. This class applies those of the process. */
public class Rights {
  public static final Rights OWN = new Rights();

  static final int READ = 4;
  static final int SEARCH = 1;

  Rights() {}

  /** The best way that this process has to open no more than {@code client} could. */
  public static Rights of(Credentials client) {
    if (client.isRoot()) {
      return OWN;
    }
    Credentials own = Credentials.own();
    if (own.isRoot() && Capabilities.canChangeIds()) {
      return new BorrowedRights(client, own);
    }
    return client.equals(own) && !Capabilities.overridesPermissions()
        ? OWN
        : new JudgedRights(client);
  }

  /** Refuses what {@link #open} would wrongly allow. */
  void require(Pin object, int permission) throws IOException {}

  /** Calls {@code openat}; {@code shown} is for messages. */
  int open(int folder, byte[] name, int flags, Path shown) throws IOException {
    int descriptor = LibC.openat(folder, name, flags);
    if (descriptor < 0) {
      throw LibC.lastFailure(shown);
    }
    return descriptor;
  }
}
