package dev.sigscan.internal.load;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Lists the signature files that paths stand for. */
final class SourceFiles {
  private SourceFiles() {}

  /** Each file once, in a stable order. Folders are read recursively, through symbolic links. */
  static List<Path> find(List<Path> sources) throws IOException {
    Map<Path, Path> byRealPath = new LinkedHashMap<>();
    for (Path source : sources) {
      for (Path file : Files.isDirectory(source) ? walk(source) : List.of(named(source))) {
        byRealPath.putIfAbsent(file.toRealPath(), file);
      }
    }
    return List.copyOf(byRealPath.values());
  }

  private static Path named(Path file) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new FileSystemException(file.toString(), null, "not a regular file");
    } else if (Formats.of(file.toString()) == null) {
      String reason = "not a signature file: its name must end in one of " + Formats.knownEndings();
      throw new FileSystemException(file.toString(), null, reason);
    }
    return file;
  }

  private static Set<Path> walk(Path folder) throws IOException {
    Set<Path> files = new TreeSet<>();
    Files.walkFileTree(
        folder,
        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            // A dangling link is kept, so that it fails by name; an editor's lock link is not.
            boolean dangling = attributes.isSymbolicLink() && !file.toString().contains("/.#");
            if ((attributes.isRegularFile() || dangling) && Formats.of(file.toString()) != null) {
              files.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure)
              throws IOException {
            boolean harmless =
                failure instanceof FileSystemLoopException
                    || (failure instanceof NoSuchFileException
                        && Formats.of(file.toString()) == null);
            return harmless ? FileVisitResult.CONTINUE : super.visitFileFailed(file, failure);
          }
        });
    return files;
  }
}
