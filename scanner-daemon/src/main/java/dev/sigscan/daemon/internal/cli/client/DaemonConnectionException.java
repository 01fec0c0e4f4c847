package dev.sigscan.daemon.internal.cli.client;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A conversation with the daemon broke off. The replies that came before it still hold. */
public final class DaemonConnectionException extends IOException {
  private static final long serialVersionUID = 1;

  public DaemonConnectionException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
