package dev.sigscan.daemon.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Syncs and deletes files and folder trees. */
public final class DurableFiles {
  private DurableFiles() {}

  /** Makes a file's content, or a folder's names, survive a power cut. */
  public static void sync(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }

  public static void syncTree(Path root) throws IOException {
    for (Path path : deepestFirst(root)) {
      sync(path);
    }
  }

  public static void deleteTree(Path root) throws IOException {
    for (Path path : deepestFirst(root)) {
      Files.delete(path);
    }
  }

  private static List<Path> deepestFirst(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.sorted(Comparator.reverseOrder()).toList();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
