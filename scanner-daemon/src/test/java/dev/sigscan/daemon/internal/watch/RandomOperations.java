package dev.sigscan.daemon.internal.watch;

import static dev.sigscan.daemon.internal.lifecycle.TestDaemon.MARKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sigscan.daemon.internal.linux.RareCalls;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Changes a watched tree at random, from inside it and from a folder beside it. */
final class RandomOperations implements Closeable {
  private static final int MAX_OPEN = 6;

  private final Random random;
  private final Path root;
  private final Path outside;
  private final boolean withoutEvents;
  private final List<FileChannel> open = new ArrayList<>();
  private int length;

  /** {@code withoutEvents} adds links, and so writes that bring no event for the file's name. */
  RandomOperations(long seed, Path root, Path outside, boolean withoutEvents) {
    this.random = new Random(seed);
    this.root = root;
    this.outside = outside;
    this.withoutEvents = withoutEvents;
  }

  void run(int count) throws IOException, InterruptedException {
    for (int i = 0; i < count; i++) {
      try {
        if (withoutEvents && random.nextInt(4) == 0) {
          link();
        } else if (random.nextBoolean()) {
          changeNames();
        } else {
          write();
        }
      } catch (FileSystemException impossibleJustNow) {
        // Such as a move of what is not there.
      }
      Files.createDirectories(root);
      if (random.nextInt(10) == 0) {
        // So that the watcher is sometimes behind, and sometimes not.
        Thread.sleep(random.nextInt(5));
      }
    }
  }

  /** Gives each file that is still open a new content. */
  void writeToOpenFiles() throws IOException {
    for (FileChannel file : open) {
      rewrite(file);
    }
  }

  /** Writes a file in each folder, which shows whether it is still watched. */
  void writeInEachFolder() throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path folder : paths.filter(path -> Files.isDirectory(path, NOFOLLOW_LINKS)).toList()) {
        Files.writeString(folder.resolve("probe"), text());
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (FileChannel file : open) {
      file.close();
    }
  }

  private void write() throws IOException {
    switch (random.nextInt(6)) {
      case 0 -> Files.writeString(file(), text(), CREATE, APPEND);
      case 1 -> move(Files.writeString(file().resolveSibling("part"), text()), file());
      case 2 -> keepOpen(FileChannel.open(file(), CREATE, WRITE));
      case 3 -> writeToOpenFiles();
      default -> Files.writeString(file(), text());
    }
  }

  private void changeNames() throws IOException {
    switch (random.nextInt(8)) {
      case 0 -> Files.delete(file());
      case 1 -> deleteTree(folder());
      case 2 -> move(file(), file());
      case 3 -> move(folder(), folder().resolve("d" + random.nextInt(3)));
      case 4 -> RareCalls.exchange(file(), file());
      case 5 -> RareCalls.exchange(file(), subfolder());
      default -> RareCalls.exchange(subfolder(), subfolder());
    }
  }

  private void link() throws IOException {
    Path file = file();
    switch (random.nextInt(5)) {
      case 0 -> Files.createLink(file(), file);
      case 1 -> keepOpen(RareCalls.linkUnnamedFile(folder(), file));
      case 2 -> Files.createSymbolicLink(file, subfolder());
      default -> {
        keepOpen(FileChannel.open(file, CREATE, WRITE));
        Files.createLink(file(), file);
        Files.delete(file);
      }
    }
  }

  private void keepOpen(FileChannel file) throws IOException {
    open.add(file);
    rewrite(file);
    if (open.size() > MAX_OPEN) {
      open.remove(random.nextInt(open.size())).close();
    }
  }

  private void rewrite(FileChannel file) throws IOException {
    file.truncate(0).write(ByteBuffer.wrap(text().getBytes(UTF_8)), 0);
  }

  /** Each text is longer than the last, so that a report's size tells which one was scanned. */
  private String text() {
    return (random.nextBoolean() ? MARKER : "x".repeat(MARKER.length())) + ".".repeat(++length);
  }

  private Path file() throws IOException {
    return folder().resolve("f" + random.nextInt(3));
  }

  private Path subfolder() throws IOException {
    return Files.createDirectories(folder().resolve("d" + random.nextInt(3)));
  }

  private Path folder() throws IOException {
    Path folder = random.nextInt(5) == 0 ? outside : root;
    for (int depth = (random.nextInt(9) + 2) / 4; depth > 0; depth--) {
      folder = folder.resolve("d" + random.nextInt(3));
    }
    return Files.createDirectories(folder);
  }

  private static void move(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
  }

  private void deleteTree(Path top) throws IOException {
    if (top.equals(root) && random.nextInt(4) > 0) {
      return;
    }
    try (Stream<Path> paths = Files.walk(top)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
