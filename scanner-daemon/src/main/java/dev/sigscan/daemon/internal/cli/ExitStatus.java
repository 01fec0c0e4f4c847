package dev.sigscan.daemon.internal.cli;

/** The exit statuses of every command. */
final class ExitStatus {
  static final int OK = 0;
  static final int INFECTED = 1;
  static final int FAILED = 2;

  private ExitStatus() {}
}
