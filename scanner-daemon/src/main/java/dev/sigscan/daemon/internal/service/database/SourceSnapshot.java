package dev.sigscan.daemon.internal.service.database;

import dev.sigscan.signatures.SignatureFiles;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The identity, size and times of every signature file, to tell whether any has changed.
 *
 * <p>Comparing snapshots also works where inotify does not: on network file systems, and when a
 * folder or a link above the files is swapped.
 */
public record SourceSnapshot(Map<Path, Object> files) {
  static SourceSnapshot of(List<Path> sources) {
    Map<Path, Object> files = new HashMap<>();
    for (Path source : sources) {
      if (Files.isSymbolicLink(source)) {
        // Shows a link that was swapped and swapped back. The key only has to be no file's.
        files.put(source.resolve("."), describe(source, LinkOption.NOFOLLOW_LINKS));
      }
      try {
        Files.walkFileTree(
            source,
            Set.of(FileVisitOption.FOLLOW_LINKS),
            Integer.MAX_VALUE,
            visitor(source, files));
      } catch (IOException e) {
        files.put(source, e.getClass());
      }
    }
    return new SourceSnapshot(files);
  }

  /** When a file at or below one of these paths last changed. */
  Instant lastChangeWithin(List<Path> sources) {
    Instant last = Instant.EPOCH;
    for (Map.Entry<Path, Object> file : files.entrySet()) {
      if (file.getValue() instanceof Map<?, ?> attributes
          && attributes.get("ctime") instanceof FileTime changed
          && changed.toInstant().isAfter(last)
          && sources.stream().anyMatch(file.getKey()::startsWith)) {
        last = changed.toInstant();
      }
    }
    return last;
  }

  private static SimpleFileVisitor<Path> visitor(Path source, Map<Path, Object> files) {
    return new SimpleFileVisitor<>() {
      @Override
      public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
        return isPassedOver(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
      }

      private boolean isPassedOver(Path folder) {
        return !folder.equals(source) && SignatureFiles.isSkippedFolder(folder);
      }

      @Override
      public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        if (file.equals(source) || SignatureFiles.isSignatureFile(file)) {
          files.put(file, describe(file));
        }
        return FileVisitResult.CONTINUE;
      }

      @Override
      public FileVisitResult visitFileFailed(Path file, IOException failure) {
        if (!(failure instanceof NoSuchFileException)
            && !(isPassedOver(file) && Files.isDirectory(file))) {
          files.put(file, failure.getClass());
        }
        return FileVisitResult.CONTINUE;
      }
    };
  }

  private static Object describe(Path file, LinkOption... options) {
    try {
      return Files.readAttributes(file, "unix:dev,ino,size,lastModifiedTime,ctime", options);
    } catch (IOException e) {
      return e.getClass();
    }
  }
}
