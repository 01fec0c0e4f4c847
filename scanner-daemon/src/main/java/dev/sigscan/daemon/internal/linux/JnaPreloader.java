package dev.sigscan.daemon.internal.linux;

/**
 * Loads JNA, the library for calls into C, on a thread of its own, while a command reads its
 * options and signatures.
 */
public final class JnaPreloader {
  private JnaPreloader() {}

  /** Returns at once. */
  public static void start() {
    Thread thread = new Thread(LibC::geteuid, "jna");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (failed, cause) -> System.err.println("sigscan: cannot load JNA: " + cause));
    thread.start();
  }
}
