package dev.sigscan.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.index.LazyTable;
import dev.sigscan.internal.store.ArrayReader;
import dev.sigscan.internal.store.ArrayWriter;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a group's segment: in a database that is still in use, else in the cache folder, else by
 * compiling it. The files are the truth, so whatever goes wrong with the cache only costs time.
 */
final class SegmentCache {
  private static final int FORMAT_VERSION = 1;
  private static final String ENDING = ".segment";
  private static final String UNFINISHED_ENDING = ENDING + ".tmp";

  /** Less than this compiles about as fast as it is read back. */
  private static final long SMALLEST_CACHED = 1 << 15;

  private static final long FOLDER_BUDGET = 2L << 30;
  private static final Duration LONGEST_UNUSED = Duration.ofDays(30);
  private static final Duration LONGEST_WRITE = Duration.ofMinutes(10);
  private static final Map<String, WeakReference<CompiledGroup>> IN_USE = new ConcurrentHashMap<>();

  private SegmentCache() {}

  static CompiledGroup get(SourceGroup group) throws IOException {
    String identity = group.identity();
    WeakReference<CompiledGroup> shared = IN_USE.get(identity);
    CompiledGroup compiled = shared == null ? null : shared.get();
    if (compiled != null && compiled.notes().fit(group)) {
      return compiled;
    }
    Path folder = group.options().cacheFolder().orElse(null);
    Path name = Path.of(identity + ENDING);
    compiled = folder == null ? null : read(folder, name, group);
    if (compiled == null) {
      compiled = GroupCompiler.compile(group);
      if (!compiled.notes().fit(group)) {
        return compiled;
      } else if (folder != null
          && compiled.notes().parts().stream().mapToLong(CompiledGroup.FilePart::size).sum()
              >= SMALLEST_CACHED) {
        write(folder, name, group, compiled);
        // The mapped form takes less memory.
        compiled = Objects.requireNonNullElse(read(folder, name, group), compiled);
      }
    }
    IN_USE.values().removeIf(reference -> reference.get() == null);
    IN_USE.put(identity, new WeakReference<>(compiled));
    return compiled;
  }

  /** Forgets the segments in use, as a new process would have. */
  static void forgetShared() {
    IN_USE.clear();
  }

  private static @Nullable CompiledGroup read(Path path, Path name, SourceGroup group) {
    try (CacheFolder folder = CacheFolder.open(path, /* create= */ false);
        FileChannel channel = folder.read(name)) {
      ArrayReader in = new ArrayReader(channel);
      if (!Arrays.equals(in.bytes(), header(group))) {
        return null;
      }
      CompiledGroup.Notes notes = LazyTable.read(CompiledGroup.Notes.class, in).get(0);
      if (!notes.fit(group)) {
        return null;
      }
      markUsed(folder, name);
      return CompiledGroup.read(notes, in);
    } catch (IOException | RuntimeException e) {
      return null;
    }
  }

  /** Another build may parse or lay out differently, so it counts as another format. */
  private static byte[] header(SourceGroup group) throws IOException {
    URL code = SegmentCache.class.getProtectionDomain().getCodeSource().getLocation();
    try {
      BasicFileAttributes build =
          Files.readAttributes(Path.of(code.toURI()), BasicFileAttributes.class);
      return ("sigscan segment "
              + FORMAT_VERSION
              + " "
              + build.size()
              + " "
              + build.lastModifiedTime().toMillis()
              + " "
              + group.identity())
          .getBytes(UTF_8);
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }

  private static void markUsed(CacheFolder folder, Path name) {
    try {
      folder.touch(name);
    } catch (IOException e) {
      // Nothing is evicted from a read-only folder either.
    }
  }

  private static void write(Path path, Path name, SourceGroup group, CompiledGroup compiled) {
    try (CacheFolder folder = CacheFolder.open(path, /* create= */ true)) {
      evict(folder);
      Path unfinished = Path.of("new-" + UUID.randomUUID() + UNFINISHED_ENDING);
      // It is not synced: after a crash the checksum fails, and it is compiled again.
      try (FileChannel channel = folder.create(unfinished)) {
        ArrayWriter out = new ArrayWriter(channel);
        out.write(header(group));
        compiled.write(out);
        out.finish();
        folder.rename(unfinished, name);
      } finally {
        folder.deleteIfExists(unfinished);
      }
    } catch (IOException | RuntimeException e) {
      // The next load compiles again.
    }
  }

  /** Removes what crashes left, and the segments that were used longest ago. */
  private static void evict(CacheFolder folder) throws IOException {
    List<Map.Entry<Path, BasicFileAttributes>> files = new ArrayList<>(folder.list().entrySet());
    files.sort(
        Map.Entry.comparingByValue(
            Comparator.comparing(BasicFileAttributes::lastModifiedTime).reversed()));
    long total = 0;
    for (Map.Entry<Path, BasicFileAttributes> file : files) {
      String name = file.getKey().toString();
      if (name.endsWith(ENDING) || name.endsWith(UNFINISHED_ENDING)) {
        total += file.getValue().size();
        Duration kept = name.endsWith(ENDING) ? LONGEST_UNUSED : LONGEST_WRITE;
        Instant lastUse = file.getValue().lastModifiedTime().toInstant();
        if (total > FOLDER_BUDGET || lastUse.plus(kept).isBefore(Instant.now())) {
          folder.deleteIfExists(file.getKey());
        }
      }
    }
  }
}
