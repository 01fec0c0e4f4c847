package dev.sigscan.daemon.internal.linux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Counts this process's open descriptors. */
public final class Descriptors {
  private Descriptors() {}

  /** How many are open on the folder or on anything below it. */
  public static long below(Path folder) throws IOException {
    Path real = folder.toRealPath();
    try (Stream<Path> links = Files.list(Path.of("/proc/self/fd"))) {
      return links.filter(link -> leadsBelow(link, real)).count();
    }
  }

  private static boolean leadsBelow(Path link, Path folder) {
    try {
      return Files.readSymbolicLink(link).startsWith(folder);
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
