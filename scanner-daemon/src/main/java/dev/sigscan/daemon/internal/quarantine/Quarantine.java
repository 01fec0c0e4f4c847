package dev.sigscan.daemon.internal.quarantine;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.linux.file.OpenFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Moves infected files into a private folder, and lists, restores and deletes them. At every moment
 * one whole copy of each exists. Thread-safe.
 */
public final class Quarantine {
  /** Where a file is again, and what could not be set as it was. */
  public record Restored(Path path, List<String> warnings) {}

  /** What identifies an item's content, and the file's name. */
  public record Digest(String sha256, long size, String name) {}

  private final Inventory inventory = new Inventory();
  private final QuarantineStore store;
  private final QuarantineStep.Observer steps;
  private final Set<String> beingTaken = ConcurrentHashMap.newKeySet();

  /** The private names in use, each with the folder in which it is. */
  private final Map<Path, Path> inTransit = new ConcurrentHashMap<>();

  Quarantine(Path home, QuarantineStep.Observer steps) {
    this.store = new QuarantineStore(home);
    this.steps = steps;
  }

  /** Repairs what a crash left. The folder is created when the first file is taken. */
  public static Quarantine open(Path home) throws IOException {
    Quarantine quarantine = new Quarantine(home, step -> {});
    CrashRecovery.all(quarantine.store);
    for (String id : quarantine.ids()) {
      quarantine.inventory.add(id, quarantine.store.dataSize(id));
    }
    return quarantine;
  }

  /**
   * Takes a file, and returns its item's id. After any exception the file has not been removed.
   *
   * @param file what was scanned; its status is from before the scan
   * @throws FileChangedException if the path no longer names that file, unchanged
   */
  public String take(Path path, OpenFile file, Report report) throws IOException {
    String id = QuarantineStore.newId(Instant.now());
    Path aside = new TemporaryNames(id).leaving();
    beingTaken.add(id);
    try (OpenFolder folder = OpenFolder.open(path.resolveSibling("."))) {
      inTransit.put(aside, folder.location());
      new QuarantineOperation(
              store, steps, id, folder, path.getFileName(), file.status(), file.channel())
          .run(report);
      inventory.add(id, file.status().size());
      return id;
    } finally {
      inTransit.remove(aside);
      beingTaken.remove(id);
    }
  }

  /** Whether this file was restored, and has not changed since. */
  public boolean wasRestored(OpenFile file) throws IOException {
    return new RestoredFiles(store).contains(file.status(), file.channel());
  }

  /** Whether this is a private name that is in use now. A name that only looks like one is not. */
  public boolean isInTransit(Path path) {
    Path name = path.getFileName();
    Path folder = name == null ? null : inTransit.get(name);
    try {
      return folder != null && Files.isSameFile(folder, path.resolveSibling("."));
    } catch (IOException e) {
      return false;
    }
  }

  /** The items' ids, oldest first. */
  public List<String> ids() throws IOException {
    return store.ids(QuarantineStore.RECORD).stream()
        .filter(id -> !beingTaken.contains(id))
        .toList();
  }

  public Inventory inventory() {
    return inventory;
  }

  /** Forgets the items whose records someone has removed by hand. */
  public void forgetMissing() {
    inventory.oldestFirst().forEach(entry -> forgetIfMissing(entry.id()));
  }

  public Digest digest(String id) throws IOException {
    requireSettled(id);
    QuarantineRecord item = store.read(id);
    return new Digest(item.sha256(), item.size(), RawPaths.text(item.name()));
  }

  /** Writes an item as a JSON object. If its record cannot be read, it has an {@code error}. */
  public void describe(String id, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("id", id);
    try {
      store.read(id).describe(json);
    } catch (IOException e) {
      json.writeStringField("error", Problem.of(e).message());
    }
    json.writeEndObject();
  }

  /** Puts a file back where it was, and drops its item. After any exception the item is kept. */
  public synchronized Restored restore(String id) throws IOException {
    requireSettled(id);
    QuarantineRecord item = store.read(id);
    Path draft = new TemporaryNames(id).returning();
    inTransit.put(draft, item.folder());
    try (OpenFolder folder = openFolderOf(item)) {
      return new Restored(item.path(), new RestoreOperation(store, steps, item, folder).run());
    } catch (IOException e) {
      throw new IOException(RawPaths.text(item.path()) + ": " + Problem.of(e).message(), e);
    } finally {
      inTransit.remove(draft);
      forgetIfMissing(id);
    }
  }

  /** Destroys an item, a damaged one too. Returns the file's path, if the record could be read. */
  @SuppressWarnings("try") // The journal is only held.
  public synchronized Optional<Path> delete(String id) throws IOException {
    requireSettled(id);
    Optional<Path> path = pathOf(id);
    try (Journal journal = Journal.begin(store, id)) {
      store.deleteRecord(id);
      store.removeLeftovers(id);
    } finally {
      forgetIfMissing(id);
    }
    return path;
  }

  private void forgetIfMissing(String id) {
    if (!store.has(id)) {
      inventory.remove(id);
    }
  }

  private Optional<Path> pathOf(String id) {
    try {
      return Optional.of(store.read(id).path());
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  /** Throws unless there is such an item, and its file has been taken. */
  public void requireSettled(String id) throws NoSuchItemException {
    if (beingTaken.contains(id)) {
      throw new NoSuchItemException(id);
    }
    store.require(id);
  }

  private static OpenFolder openFolderOf(QuarantineRecord item) throws IOException {
    try {
      return OpenFolder.openExactly(item.folder());
    } catch (NoSuchFileException e) {
      throw new IOException("its folder is gone; create that and try again", e);
    }
  }
}
