package dev.sigscan.daemon.internal.seen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.daemon.internal.linux.RawPaths;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;
import org.jspecify.annotations.Nullable;

/**
 * A map on disk from a file's path to the record of its last scan. It never fails: a record that is
 * lost only costs a scan. Changes reach the disk within about a second.
 */
final class SeenStore implements AutoCloseable {
  private static final int BATCH = 1000;

  private final SeenStoreFile file;
  private final boolean persistent;
  private boolean replaced;
  private boolean closed;
  private MVStore store;
  private @Nullable MVMap<String, byte[]> entries;

  SeenStore(SeenStoreFile file, boolean persistent) {
    this.file = file;
    this.persistent = persistent;
    store = open();
  }

  private MVStore open() {
    return persistent ? file.open() : file.openTemporary();
  }

  Optional<SeenRecord> get(Path path) {
    return use(
        map -> Optional.ofNullable(map.get(key(path))).map(SeenRecord::decode), Optional.empty());
  }

  void put(Path path, SeenRecord entry) {
    use(map -> map.put(key(path), entry.encode()) != null, false);
  }

  /** Removes the entries, at and below a path, that pass a test. The test runs without the lock. */
  void removeIf(Path root, Predicate<Path> test) {
    String top = key(root);
    if (test.test(root)) {
      remove(top);
    }
    String prefix = top.endsWith("/") ? top : top + "/";
    List<String> batch = keysAfter(prefix, prefix);
    while (!batch.isEmpty()) {
      for (String key : batch) {
        if (test.test(RawPaths.of(key.getBytes(ISO_8859_1)))) {
          remove(key);
        }
      }
      batch = keysAfter(batch.get(batch.size() - 1), prefix);
    }
  }

  @Override
  public synchronized void close() {
    use(
        map -> {
          store.close();
          return true;
        },
        false);
    closed = true;
    store.closeImmediately();
  }

  private void remove(String key) {
    use(map -> map.remove(key) != null, false);
  }

  private List<String> keysAfter(String last, String prefix) {
    return use(
        map -> {
          List<String> keys = new ArrayList<>();
          for (String key = map.higherKey(last);
              key != null && key.startsWith(prefix) && keys.size() < BATCH;
              key = map.higherKey(key)) {
            keys.add(key);
          }
          return keys;
        },
        List.of());
  }

  private synchronized <T> T use(Function<MVMap<String, byte[]>, T> action, T otherwise) {
    if (closed) {
      return otherwise;
    }
    // An interrupt during a read or a write closes the file.
    boolean interrupted = Thread.interrupted();
    try {
      if (entries == null) {
        entries =
            store.openMap(
                "files",
                new MVMap.Builder<String, byte[]>()
                    .keyType(StringDataType.INSTANCE)
                    .valueType(ByteArrayDataType.INSTANCE));
      }
      return action.apply(entries);
    } catch (RuntimeException | AssertionError e) {
      interrupted |= Thread.interrupted();
      recover(e);
      return otherwise;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** The file is replaced once; a disk that fails again is given up for the heap. */
  private void recover(Throwable failure) {
    Throwable cause = Objects.requireNonNullElse(store.getPanicException(), failure);
    store.closeImmediately();
    entries = null;
    if (Stream.iterate(cause, Objects::nonNull, Throwable::getCause)
        .anyMatch(ClosedChannelException.class::isInstance)) {
      store = open();
    } else {
      store = persistent && !replaced ? file.replace(cause) : SeenStoreFile.inMemory(cause);
      replaced = true;
    }
  }

  /** One character a byte, so that any name has a key, and a subtree is a range. */
  private static String key(Path path) {
    return new String(RawPaths.bytes(path), ISO_8859_1);
  }
}
