package dev.sigscan.daemon.internal.service.database;

import dev.sigscan.DatabaseException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads sources only while nobody writes to them, so that no result mixes two states. */
public final class ConsistentSourceReader {
  /** How long a configured file must have been left alone: a copy writes more often than this. */
  private static final Duration QUIET = Duration.ofMillis(100);

  public interface Reading<T> {
    T from(List<Path> sources) throws DatabaseException;
  }

  private final List<Path> configured;
  private final List<Path> own;
  private SourceSnapshot lastTried = SourceSnapshot.of(List.of());

  /** The daemon replaces its {@code own} sources atomically, and they need not exist. */
  public ConsistentSourceReader(List<Path> configured, List<Path> own) {
    this.configured = configured;
    this.own = own;
  }

  public List<Path> paths() {
    return Stream.concat(configured.stream(), own.stream().filter(Files::exists)).toList();
  }

  public SourceSnapshot snapshot() {
    return SourceSnapshot.of(paths());
  }

  /** The files as they were before the last attempt. */
  public SourceSnapshot lastTried() {
    return lastTried;
  }

  /** Empty if the files changed meanwhile, which may also have been the cause of a failure. */
  public <T> Optional<T> attempt(Reading<T> reading) throws DatabaseException {
    List<Path> paths = paths();
    lastTried = SourceSnapshot.of(paths);
    if (awaitQuiet() && hasChanged()) {
      return Optional.empty();
    }
    try {
      T result = reading.from(paths);
      return hasChanged() ? Optional.empty() : Optional.of(result);
    } catch (DatabaseException e) {
      if (hasChanged()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  public boolean hasChanged() {
    return !snapshot().equals(lastTried);
  }

  /** Returns whether it had to wait. */
  private boolean awaitQuiet() {
    Duration age = Duration.between(lastTried.lastChangeWithin(configured), Instant.now());
    if (age.compareTo(QUIET) >= 0) {
      return false;
    }
    try {
      // A file server's clock may be ahead of ours.
      Thread.sleep(age.isNegative() ? QUIET.toMillis() : QUIET.minus(age).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return true;
  }
}
