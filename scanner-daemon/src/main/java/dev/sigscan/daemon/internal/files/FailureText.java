package dev.sigscan.daemon.internal.files;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Path;
import java.util.Objects;
import javax.net.ssl.SSLException;

/**
 * Words failures for reports and replies. Java's own texts name classes, which tell users little.
 */
public final class FailureText {
  private FailureText() {}

  /** For a failure that no code expected. The caller logs its stack trace. */
  public static String unexpected(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java more with, for example, SIGSCAN_JAVA_OPTS=-Xmx2g";
    } else if (failure instanceof StackOverflowError) {
      return "the data is nested too deeply to be read";
    }
    return "a fault in sigscan";
  }

  /** For a failure to talk to a server. */
  public static String ofConnection(Throwable failure) {
    // An outer message often quotes its cause's class; the innermost is a plain sentence.
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (failure instanceof SocketTimeoutException) {
      return "timed out waiting for the server";
    } else if (failure instanceof UnknownHostException) {
      return "unknown host " + failure.getMessage();
    } else if (root instanceof UnresolvedAddressException) {
      return "unknown host";
    }
    String usual = failure instanceof ConnectException ? "cannot connect" : "the connection failed";
    String reason = Objects.requireNonNullElse(root.getMessage(), usual);
    return failure instanceof SSLException ? "TLS failed: " + reason : reason;
  }

  /** The failure of an {@code action} such as "read", with the file and the reason. */
  public static IOException cannot(String action, Path file, IOException cause) {
    return new IOException(
        "cannot " + action + " " + RawPaths.text(file) + ": " + Problem.of(cause).message(), cause);
  }
}
