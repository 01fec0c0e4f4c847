package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.NotRegularFileException;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.linux.file.PathDescriptor;
import dev.sigscan.daemon.internal.linux.file.Permissions;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a path as clamscan and clamdscan do: depth first. Every file is opened at a real
 * path that is checked afterwards, so a swapped link cannot lead the walk astray.
 */
final class ClamscanWalk {
  /** Each file that waits for its result is open, and a process may be allowed only 1,024. */
  static final int MOST_OPEN_FILES = 256;

  /** No path holds more. Through links a walk could go on, with ever longer names. */
  private static final int DEEPEST = 2048;

  /** Why something is not scanned. */
  enum SkipReason {
    /** A link, where none are followed. */
    LINK,
    /** A link to a kind of file that links are not followed to. */
    LINK_TO_OTHER_KIND,
    BROKEN_LINK,
    EXCLUDED,
    PROC,
    EMPTY,
    TOO_DEEP,
    SPECIAL_FILE,
    /** A named path that cannot be reached. */
    MISSING,
    FILE_FAILED,
    FOLDER_FAILED
  }

  /**
   * Something that is not scanned.
   *
   * @param named whether the walk began there
   * @param failure null if nothing has failed
   */
  record Skipped(String name, boolean named, SkipReason why, @Nullable IOException failure) {}

  /** Something that the walk has come to, by the path that led there and by its real one. */
  record Entry(String name, Path real, FileStatus status) {}

  /** An open file, which the visitor closes. */
  record OpenedEntry(String name, Path real, OpenFile content) {}

  /** {@code inode} is that of the name in its folder, which may be a link. */
  private record DeferredEntry(Entry entry, long inode) {
    boolean isFolder() {
      return entry.status().isFolder();
    }
  }

  /** A folder that the walk is in, and what is left of it. */
  private record Level(Entry folder, Iterator<Path> names, Queue<DeferredEntry> waiting) {}

  interface Visitor {
    /** Is asked before a file is opened or a folder is listed. With a no, the walk passes on. */
    boolean wants(Entry entry) throws IOException, InterruptedException;

    void file(OpenedEntry file) throws IOException, InterruptedException;

    void skipped(Skipped skipped) throws IOException, InterruptedException;

    default void entered() {}
  }

  private final WalkRules rules;
  private final Visitor visitor;
  private final Deque<Level> foldersAbove = new ArrayDeque<>();
  private final long procDevice;

  ClamscanWalk(WalkRules rules, Visitor visitor) throws IOException {
    this.rules = rules;
    this.visitor = visitor;
    procDevice = FileStatus.of(Path.of("/proc/self")).device();
  }

  static String withoutEndSlashes(String word) {
    return word.replaceFirst("(?s)(?<=.)/+\\z", "");
  }

  void through(String word) throws IOException, InterruptedException {
    Entry root;
    try (PathDescriptor pathFd =
        PathDescriptor.of(ParsedFlags.toPath(word.endsWith("/") ? word + "." : word), false)) {
      root = new Entry(withoutEndSlashes(word), pathFd.location(), pathFd.status());
    } catch (IOException e) {
      skip(word, SkipReason.MISSING, e);
      return;
    }
    Optional<Entry> next = select(root);
    while (next.isPresent() || !isAtRoot()) {
      if (next.isPresent()) {
        take(next.get());
      }
      next = advance();
    }
  }

  /** Goes one step on in the innermost folder, or leaves it. */
  private Optional<Entry> advance() throws IOException, InterruptedException {
    Level level = foldersAbove.peek();
    if (level == null) {
      return Optional.empty();
    } else if (level.names().hasNext()) {
      Optional<Entry> found = examine(level.folder(), level.names().next());
      Optional<Entry> taken = found.isPresent() ? select(found.get()) : found;
      if (taken.isEmpty() || rules.descent() != WalkRules.Descent.AFTER_FILES) {
        return taken;
      }
      level.waiting().add(new DeferredEntry(taken.get(), found.orElseThrow().status().inode()));
    } else if (!level.waiting().isEmpty()) {
      return Optional.of(level.waiting().remove().entry());
    } else {
      foldersAbove.pop();
    }
    return Optional.empty();
  }

  /** The file or folder to scan, with a link followed; empty if it is passed over. */
  private Optional<Entry> select(Entry entry) throws IOException, InterruptedException {
    if (!isAtRoot()
        && !rules.crossFileSystems()
        && entry.status().device() != foldersAbove.getLast().folder().status().device()) {
      return skip(entry.name(), SkipReason.EXCLUDED, null);
    } else if (entry.status().isLink()) {
      return follow(entry);
    } else if (entry.status().isFolder() || entry.status().isRegular()) {
      return filter(entry);
    }
    return skip(entry.name(), SkipReason.SPECIAL_FILE, null);
  }

  private Optional<Entry> follow(Entry link) throws IOException, InterruptedException {
    boolean toFolders = rules.folderLinks().applies(isAtRoot());
    boolean toFiles = rules.fileLinks().applies(isAtRoot());
    if (!toFolders && !toFiles) {
      return skip(link.name(), SkipReason.LINK, null);
    }
    Entry target;
    try (PathDescriptor pathFd = PathDescriptor.of(link.real(), true)) {
      target = new Entry(link.name(), pathFd.location(), pathFd.status());
    } catch (IOException e) {
      return skip(
          link.name(), Errno.isDeadEnd(e) ? SkipReason.BROKEN_LINK : SkipReason.FILE_FAILED, e);
    }
    boolean follows =
        target.status().isFolder() ? toFolders : target.status().isRegular() && toFiles;
    return follows ? filter(target) : skip(link.name(), SkipReason.LINK_TO_OTHER_KIND, null);
  }

  private Optional<Entry> filter(Entry entry) throws IOException, InterruptedException {
    boolean isFolder = entry.status().isFolder();
    if (isFolder && !isAtRoot() && rules.descent() == WalkRules.Descent.NONE) {
      return Optional.empty();
    }
    return (isFolder ? rules.takesFolder() : rules.takesFile()).test(entry)
        ? Optional.of(entry)
        : skip(entry.name(), SkipReason.EXCLUDED, null);
  }

  private void take(Entry entry) throws IOException, InterruptedException {
    if (!entry.status().isFolder()) {
      open(entry);
    } else if (foldersAbove.size() >= rules.depth()) {
      skip(entry.name(), SkipReason.TOO_DEEP, null);
    } else if (foldersAbove.size() >= DEEPEST) {
      skip(entry.name(), SkipReason.FOLDER_FAILED, null);
    } else if (foldersAbove.stream()
            .noneMatch(level -> level.folder().status().isSameFile(entry.status()))
        && visitor.wants(entry)) {
      list(entry);
    }
  }

  private void list(Entry folder) throws IOException, InterruptedException {
    List<Path> names = new ArrayList<>();
    try (PathDescriptor pathFd = lookUp(folder.real());
        DirectoryStream<Path> listing = Files.newDirectoryStream(pathFd.handle())) {
      listing.forEach(entry -> names.add(entry.getFileName()));
    } catch (IOException | DirectoryIteratorException e) {
      skip(folder.name(), SkipReason.FOLDER_FAILED, null);
      return;
    }
    visitor.entered();
    Comparator<DeferredEntry> order =
        Comparator.comparing(DeferredEntry::isFolder).thenComparingLong(DeferredEntry::inode);
    foldersAbove.push(new Level(folder, names.iterator(), new PriorityQueue<>(order)));
  }

  private Optional<Entry> examine(Entry folder, Path child)
      throws IOException, InterruptedException {
    String name =
        (folder.name().equals("/") ? "" : folder.name()) + "/" + ParsedFlags.toWord(child);
    Path real = folder.real().resolve(child);
    try {
      return Optional.of(new Entry(name, real, FileStatus.of(real)));
    } catch (NoSuchFileException gone) {
      return Optional.empty();
    } catch (IOException e) {
      return skip(name, SkipReason.FILE_FAILED, e);
    }
  }

  private void open(Entry file) throws IOException, InterruptedException {
    if (file.status().device() == procDevice) {
      skip(file.name(), SkipReason.PROC, null);
    } else if (file.status().size() == 0) {
      skip(file.name(), SkipReason.EMPTY, null);
    } else if (visitor.wants(file)) {
      OpenFile content;
      try (PathDescriptor pathFd = lookUp(file.real())) {
        content = OpenFile.open(pathFd, Permissions.OWN);
      } catch (NotRegularFileException kernelInterface) {
        skip(file.name(), SkipReason.EXCLUDED, null);
        return;
      } catch (IOException e) {
        skip(file.name(), SkipReason.FILE_FAILED, e);
        return;
      }
      visitor.file(new OpenedEntry(file.name(), file.real(), content));
    }
  }

  /** Returns nothing to scan. */
  private Optional<Entry> skip(String name, SkipReason why, @Nullable IOException failure)
      throws IOException, InterruptedException {
    visitor.skipped(new Skipped(name, isAtRoot(), why, failure));
    return Optional.empty();
  }

  private boolean isAtRoot() {
    return foldersAbove.isEmpty();
  }

  private static PathDescriptor lookUp(Path real) throws IOException {
    PathDescriptor pathFd = PathDescriptor.of(real, false);
    try {
      if (pathFd.status().isLink() || !pathFd.location().equals(real)) {
        throw new IOException("it was moved or replaced during the scan");
      }
      return pathFd;
    } catch (IOException e) {
      pathFd.close();
      throw e;
    }
  }
}
