package dev.sigscan.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.index.Shelf;
import dev.sigscan.internal.store.ArrayReader;
import dev.sigscan.internal.store.ArrayWriter;
import java.io.File;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a group's segment: in a database that is still in use, else in the cache folder, else by
 * compiling it. The files are the truth, so whatever goes wrong with the cache only costs time.
 */
final class SegmentCache {
  private static final int FORMAT_VERSION = 1;
  private static final String ENDING = ".segment";

  /** Less than this compiles about as fast as it is read back. */
  private static final long SMALLEST_CACHED = 1 << 15;

  private static final long FOLDER_BUDGET = 2L << 30;
  private static final Duration LONGEST_UNUSED = Duration.ofDays(30);
  private static final Duration LONGEST_WRITE = Duration.ofMinutes(10);
  private static final Map<String, WeakReference<Compiled>> IN_USE = new ConcurrentHashMap<>();

  private SegmentCache() {}

  static Compiled get(Group group) throws IOException {
    String identity = group.identity();
    WeakReference<Compiled> shared = IN_USE.get(identity);
    Compiled compiled = shared == null ? null : shared.get();
    if (compiled != null && compiled.notes().fit(group)) {
      return compiled;
    }
    Path file =
        group.options().cacheFolder().map(folder -> folder.resolve(identity + ENDING)).orElse(null);
    compiled = file == null ? null : read(file, group);
    if (compiled == null) {
      compiled = GroupCompiler.compile(group);
      if (!compiled.notes().fit(group)) {
        return compiled;
      } else if (file != null
          && compiled.notes().parts().stream().mapToLong(Compiled.FilePart::size).sum()
              >= SMALLEST_CACHED) {
        write(file, group, compiled);
        // The mapped form takes less memory.
        compiled = Objects.requireNonNullElse(read(file, group), compiled);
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

  private static @Nullable Compiled read(Path file, Group group) {
    try {
      if (!isOwn(file)) {
        return null;
      }
      try (FileChannel channel =
          FileChannel.open(file, StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS)) {
        ArrayReader in = new ArrayReader(channel);
        if (!Arrays.equals(in.bytes(), header(group))) {
          return null;
        }
        Compiled.Notes notes = Shelf.read(Compiled.Notes.class, in).get(0);
        if (!notes.fit(group)) {
          return null;
        }
        markUsed(file);
        return Compiled.read(notes, in);
      }
    } catch (IOException | RuntimeException e) {
      return null;
    }
  }

  /** Whoever can write a segment decides what is clean. */
  private static boolean isOwn(Path file) throws IOException {
    PosixFileAttributes status =
        Files.readAttributes(file, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    return status.isRegularFile()
        && !status.permissions().contains(PosixFilePermission.GROUP_WRITE)
        && !status.permissions().contains(PosixFilePermission.OTHERS_WRITE)
        && (status.owner().getName().equals(System.getProperty("user.name"))
            || status.owner().equals(Files.getOwner(Path.of("/proc/self"))));
  }

  /** Another build may parse or lay out differently, so it counts as another format. */
  private static byte[] header(Group group) throws IOException {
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

  private static void markUsed(Path file) {
    try {
      Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
    } catch (IOException e) {
      // Nothing is evicted from a read-only folder either.
    }
  }

  private static void write(Path file, Group group, Compiled compiled) {
    Path folder = file.resolveSibling("");
    try {
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      evict(folder);
      Path unfinished = Files.createTempFile(folder, "new-", ENDING + ".tmp");
      // It is not synced: after a crash the checksum fails, and it is compiled again.
      try (FileChannel channel = FileChannel.open(unfinished, StandardOpenOption.WRITE)) {
        ArrayWriter out = new ArrayWriter(channel);
        out.write(header(group));
        compiled.write(out);
        out.finish();
        Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(unfinished);
      }
    } catch (IOException | RuntimeException e) {
      // The next load compiles again.
    }
  }

  /** Removes what crashes left, and the segments that were used longest ago. */
  private static void evict(Path folder) throws IOException {
    List<File> files = new ArrayList<>();
    try (DirectoryStream<Path> entries =
        Files.newDirectoryStream(folder, "*" + ENDING + "{,.tmp}")) {
      entries.forEach(entry -> files.add(entry.toFile()));
    }
    files.sort(Comparator.comparingLong(File::lastModified).reversed());
    long total = 0;
    for (File file : files) {
      total += file.length();
      Duration kept = file.getName().endsWith(ENDING) ? LONGEST_UNUSED : LONGEST_WRITE;
      if (total > FOLDER_BUDGET
          || Instant.ofEpochMilli(file.lastModified()).plus(kept).isBefore(Instant.now())) {
        Files.deleteIfExists(file.toPath());
      }
    }
  }
}
