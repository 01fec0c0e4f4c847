package dev.sigscan.daemon.internal.config;

import java.nio.file.Path;
import java.util.List;

/**
 * One entry of the {@code watch} list.
 *
 * @param include if there are any, only the files that one of them covers are scanned
 * @param exclude what one of them covers is neither scanned nor watched
 */
public record WatchedFolder(Path path, List<Glob> include, List<Glob> exclude) {
  /** The whole folder. */
  public WatchedFolder(Path path) {
    this(path, List.of(), List.of());
  }
}
