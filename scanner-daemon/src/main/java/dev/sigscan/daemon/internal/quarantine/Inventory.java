package dev.sigscan.daemon.internal.quarantine;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The ids and sizes of the quarantined files, oldest first, kept in memory. Thread-safe. */
public final class Inventory {
  /** How many items there are, and the bytes of their content. */
  public record Usage(int items, long bytes) {}

  /** An item, with the second in which it was taken and the bytes of its content. */
  public record Entry(String id, Instant taken, long bytes) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private long bytes;

  Inventory() {}

  public synchronized Usage usage() {
    return new Usage(entries.size(), bytes);
  }

  public synchronized List<Entry> oldestFirst() {
    return List.copyOf(entries.values());
  }

  synchronized void add(String id, long size) {
    remove(id);
    entries.put(id, new Entry(id, QuarantineStore.timeOf(id), size));
    bytes += size;
  }

  synchronized void remove(String id) {
    Entry removed = entries.remove(id);
    bytes -= removed == null ? 0 : removed.bytes();
  }
}
