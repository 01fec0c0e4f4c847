package dev.sigscan.daemon.internal.protocol.clamd;

/** clamd's commands, in the order in which VERSIONCOMMANDS lists them. */
enum Verb {
  SCAN,
  QUIT,
  RELOAD,
  SELFCHECK,
  PING,
  CONTSCAN,
  VERSIONCOMMANDS,
  VERSION,
  END,
  SHUTDOWN,
  MULTISCAN,
  FILDES,
  STATS,
  IDSESSION,
  INSTREAM,
  DETSTATSCLEAR,
  DETSTATS,
  ALLMATCHSCAN;

  boolean takesPath() {
    return this == SCAN || this == CONTSCAN || this == MULTISCAN || this == ALLMATCHSCAN;
  }

  boolean needsPrefix() {
    return switch (this) {
      case INSTREAM, STATS, IDSESSION, END, VERSIONCOMMANDS, ALLMATCHSCAN -> true;
      default -> false;
    };
  }

  boolean isAllowedInSession() {
    return switch (this) {
      case SCAN, INSTREAM, FILDES, PING, VERSION, VERSIONCOMMANDS, STATS, END -> true;
      default -> false;
    };
  }
}
