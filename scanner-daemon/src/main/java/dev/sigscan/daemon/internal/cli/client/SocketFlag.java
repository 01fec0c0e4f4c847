package dev.sigscan.daemon.internal.cli.client;

import dev.sigscan.daemon.internal.files.UserFolders;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --socket} flag of the commands that need a running daemon. */
public final class SocketFlag {
  @Option(
      names = "--socket",
      paramLabel = "S",
      description = "The daemon's socket. Default: your own daemon's, else the system's.")
  private @Nullable Path socket;

  public DaemonClient connect() throws IOException {
    return DaemonClient.connect(socket != null ? socket : UserFolders.current().clientSocket());
  }
}
