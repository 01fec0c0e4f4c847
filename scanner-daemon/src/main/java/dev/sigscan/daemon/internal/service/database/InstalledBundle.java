package dev.sigscan.daemon.internal.service.database;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** The version of a bundle, and when its files were written to the state folder. */
public record InstalledBundle(long version, Instant installed) {
  /** Reads the link that leads to the bundle's folder, whose name is the version. */
  public static Optional<InstalledBundle> at(Path link) {
    try {
      long version = Long.parseLong(String.valueOf(Files.readSymbolicLink(link).getFileName()));
      return Optional.of(new InstalledBundle(version, Files.getLastModifiedTime(link).toInstant()));
    } catch (IOException | NumberFormatException none) {
      return Optional.empty();
    }
  }
}
