package dev.sigscan.daemon.internal.service.worker;

/** Ends the task of a thread whose scan returned after another thread had answered for it. */
final class LostThreadException extends RuntimeException {
  private static final long serialVersionUID = 1;
}
