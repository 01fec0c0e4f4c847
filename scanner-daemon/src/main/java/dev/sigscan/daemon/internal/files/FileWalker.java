package dev.sigscan.daemon.internal.files;

import dev.sigscan.daemon.internal.linux.file.PathDescriptor;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lists the files at or below a path, on demand and in no set order. For one thread at a time.
 *
 * <p>The root is followed if it is a symbolic link, and is always reported unless it is a folder.
 * Below it, links, FIFOs, sockets and devices are passed over: they store no content, and links
 * could loop or lead out of the tree. Whatever cannot be examined is returned with its failure.
 */
public final class FileWalker implements Iterator<FoundFile>, AutoCloseable {
  /** Folders deeper than this wait by name, so that a deep tree cannot use up descriptors. */
  private static final int MAX_OPEN_FOLDERS = 10;

  private static final String DEVICE = "unix:dev";

  private record Listing(
      Path folder, PathDescriptor pathFd, DirectoryStream<Path> stream, Iterator<Path> entries) {}

  private final Path root;
  private final FileAccess access;
  private final Deque<Listing> open = new ArrayDeque<>();
  private final Deque<Path> waiting = new ArrayDeque<>();
  private @Nullable FoundFile next;
  private Predicate<Path> excluded = path -> false;
  private Predicate<Path> included = path -> true;
  private boolean oneFileSystem;
  private @Nullable Object rootDevice;
  private boolean started;
  private long bytes;
  private long passedOver;

  /** Prepares a walk; the file system is first touched by {@link #hasNext()}. */
  public FileWalker(Path root) {
    this(root, FileAccess.OWN);
  }

  /** Prepares a walk that shows no more than {@code access} allows. */
  public FileWalker(Path root, FileAccess access) {
    this.root = root;
    this.access = access;
  }

  /** Leaves out the files and folders below the root that pass the test. */
  public FileWalker excluding(Predicate<Path> test) {
    excluded = test;
    return this;
  }

  /** Of the files below the root, lists only those that pass the test. Folders are not tested. */
  public FileWalker including(Predicate<Path> test) {
    included = test;
    return this;
  }

  /** Whether to leave out the folders that are on another device than the root. */
  public FileWalker onOneFileSystem(boolean stay) {
    oneFileSystem = stay;
    return this;
  }

  @Override
  public boolean hasNext() {
    if (!started) {
      started = true;
      next = access.isFolder(root) ? enter(root) : new FoundFile(root, true, null);
    }
    while (next == null && !(open.isEmpty() && waiting.isEmpty())) {
      next = step();
    }
    return next != null;
  }

  @Override
  public FoundFile next() {
    FoundFile found = hasNext() ? next : null;
    if (found == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return found;
  }

  /** How many links and special files have been passed over so far. */
  public long passedOver() {
    return passedOver;
  }

  /** The size of the files that have been found below the root so far. */
  public long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    started = true;
    next = null;
    waiting.clear();
    while (!open.isEmpty()) {
      leave();
    }
  }

  private @Nullable FoundFile step() {
    if (open.size() < MAX_OPEN_FOLDERS && !waiting.isEmpty()) {
      return enter(waiting.pop());
    }
    Listing listing = open.element();
    try {
      if (listing.entries().hasNext()) {
        Path entry = listing.entries().next();
        return examine(listing.folder().resolve(entry.getFileName()), entry);
      }
      return leave();
    } catch (DirectoryIteratorException e) {
      leave();
      return new FoundFile(listing.folder(), false, e.getCause());
    }
  }

  private @Nullable FoundFile examine(Path path, Path absolute) {
    if (excluded.test(path)) {
      return null;
    }
    BasicFileAttributes attributes;
    try {
      attributes =
          Files.readAttributes(absolute, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      // Only folders are asked: on overlayfs a file's device can differ from its folder's.
      if (oneFileSystem
          && attributes.isDirectory()
          && !Files.getAttribute(absolute, DEVICE, LinkOption.NOFOLLOW_LINKS).equals(rootDevice)) {
        return null;
      }
    } catch (IOException e) {
      return new FoundFile(path, false, e);
    }
    if (attributes.isRegularFile()) {
      if (!included.test(path)) {
        return null;
      }
      bytes += attributes.size();
      return new FoundFile(path, false, null);
    } else if (attributes.isDirectory()) {
      waiting.push(path);
    } else {
      passedOver++;
    }
    return null;
  }

  @SuppressWarnings("StreamResourceLeak") // leave() closes it.
  private @Nullable FoundFile enter(Path folder) {
    try {
      PathDescriptor pathFd = access.folder(folder, folder.equals(root));
      try {
        if (oneFileSystem && folder.equals(root)) {
          rootDevice = Files.getAttribute(pathFd.handle(), DEVICE);
        }
        DirectoryStream<Path> stream = Files.newDirectoryStream(pathFd.handle());
        open.push(new Listing(folder, pathFd, stream, stream.iterator()));
      } catch (IOException e) {
        pathFd.close();
        throw e;
      }
      return null;
    } catch (IOException e) {
      return new FoundFile(folder, false, e);
    }
  }

  private @Nullable FoundFile leave() {
    Listing listing = open.pop();
    listing.pathFd().close();
    try {
      listing.stream().close();
      return null;
    } catch (IOException e) {
      return new FoundFile(listing.folder(), false, e);
    }
  }
}
