package dev.sigscan.daemon.internal.cli.options;

import dev.sigscan.daemon.internal.files.UserFolders;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --db} flag of the commands that load signatures in their own process. */
public final class DatabaseFlag {
  @Option(
      names = "--db",
      paramLabel = "P",
      description = "A signature file or folder; may be repeated. Default: the starter set.")
  private List<Path> given = new ArrayList<>();

  public boolean isGiven() {
    return !given.isEmpty();
  }

  public List<Path> sources() {
    return RawPaths.reachable(isGiven() ? given : List.of(UserFolders.bundledSignatures()));
  }
}
