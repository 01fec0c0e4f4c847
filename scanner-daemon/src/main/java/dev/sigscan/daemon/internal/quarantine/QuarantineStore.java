package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.daemon.internal.linux.file.NewFile;
import dev.sigscan.daemon.internal.linux.file.OpenFolder;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files in the quarantine's folder. Each quarantined file is stored as {@code ID.data}, its
 * content, and {@code ID.json}, its record. It counts as quarantined once the record exists.
 */
final class QuarantineStore {
  static final String RECORD = ".json";
  static final String JOURNAL = ".journal";
  private static final String DATA = ".data";
  private static final String DRAFT = ".draft";
  private static final Pattern ID = Pattern.compile("\\d{8}-\\d{6}-[0-9a-f]{12}");
  private static final DateTimeFormatter ID_TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss-", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Path home;

  QuarantineStore(Path home) {
    this.home = home;
  }

  /** Ids sort by time. */
  static String newId(Instant now) {
    return ID_TIME.format(now) + randomHex(6);
  }

  /** An id that names no date, and so was not made here, counts as new. */
  static Instant timeOf(String id) {
    try {
      return Instant.from(ID_TIME.parse(id, new ParsePosition(0)));
    } catch (DateTimeException e) {
      return Instant.now();
    }
  }

  static String randomHex(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Creates the folder durably, if it is missing. */
  void prepare() throws IOException {
    if (!Files.isDirectory(home)) {
      Files.createDirectories(
          home, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      try (OpenFolder parent = OpenFolder.open(home.resolve(".."))) {
        parent.sync();
      }
    }
  }

  /** Refuses at once what would fill the disk, as a sparse file easily can. */
  void requireRoom(long bytes) throws IOException {
    long free = home.toFile().getUsableSpace();
    if (free > 0 && free < bytes) {
      throw new IOException(
          "the file has " + Plural.of(bytes, "byte") + ", and the quarantine room for " + free);
    }
  }

  /** The ids that have a file of this kind, oldest first. */
  List<String> ids(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(home)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(suffix))
          .map(name -> name.substring(0, name.length() - suffix.length()))
          .filter(ID.asMatchPredicate())
          .sorted()
          .toList();
    } catch (NoSuchFileException neverUsed) {
      return List.of();
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  /** Checks an id from a client, before it becomes part of a path. */
  void require(String id) throws NoSuchItemException {
    if (!ID.matcher(id).matches() || !has(id)) {
      throw new NoSuchItemException(id);
    }
  }

  QuarantineRecord read(String id) throws IOException {
    require(id);
    return QuarantineRecord.parse(id, Files.readAllBytes(file(id + RECORD)));
  }

  boolean has(String id) {
    return !Files.notExists(file(id + RECORD));
  }

  /** 0 if the content is missing. */
  long dataSize(String id) {
    try {
      return Files.size(file(id + DATA));
    } catch (IOException missing) {
      return 0;
    }
  }

  FileChannel openData(String id) throws IOException {
    try {
      return FileChannel.open(file(id + DATA));
    } catch (NoSuchFileException e) {
      throw new IOException("the stored content is missing", e);
    }
  }

  NewFile createData(String id) throws IOException {
    try (OpenFolder folder = OpenFolder.open(home)) {
      return folder.create(Path.of(id + DATA));
    }
  }

  void record(QuarantineRecord item) throws IOException {
    write(item.id(), item.id() + RECORD, item.serialize());
  }

  /** Writes a small file durably and whole, as part of the journalled work on an item. */
  void write(String id, String name, byte[] bytes) throws IOException {
    Path draft = Path.of(id + DRAFT);
    try (OpenFolder folder = OpenFolder.open(home)) {
      folder.remove(draft);
      try (NewFile file = folder.create(draft);
          OutputStream out = file.content()) {
        out.write(bytes);
        file.sync();
      }
      folder.rename(draft, Path.of(name));
      folder.sync();
    }
  }

  /** Ends an item's existence. Its content may only go once this is durable. */
  void deleteRecord(String id) throws IOException {
    Files.deleteIfExists(file(id + RECORD));
    sync();
  }

  /** Removes what is left of finished work: the content too, if the item does not exist. */
  void removeLeftovers(String id) throws IOException {
    Files.deleteIfExists(file(id + DRAFT));
    if (Files.notExists(file(id + RECORD))) {
      Files.deleteIfExists(file(id + DATA));
    }
    Files.deleteIfExists(file(id + JOURNAL));
  }

  void sync() throws IOException {
    try (OpenFolder folder = OpenFolder.open(home)) {
      folder.sync();
    }
  }

  Path file(String name) {
    return home.resolve(name);
  }
}
