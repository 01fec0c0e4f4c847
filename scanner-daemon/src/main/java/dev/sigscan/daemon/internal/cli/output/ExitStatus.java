package dev.sigscan.daemon.internal.cli.output;

/** The exit statuses of every command. */
public final class ExitStatus {
  public static final int OK = 0;
  public static final int INFECTED = 1;
  public static final int FAILED = 2;

  private ExitStatus() {}
}
