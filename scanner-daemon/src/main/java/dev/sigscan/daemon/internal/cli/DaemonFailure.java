package dev.sigscan.daemon.internal.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A conversation with the daemon broke off. The replies that came before it still hold. */
final class DaemonFailure extends IOException {
  private static final long serialVersionUID = 1;

  DaemonFailure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
