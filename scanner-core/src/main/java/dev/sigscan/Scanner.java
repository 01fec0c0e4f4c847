package dev.sigscan;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.scan.ScanEngine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/**
 * Scans content against one database. Cheap to make and safe to share between threads.
 *
 * <p>A scan runs on the calling thread and ends early if that is interrupted. Content that cannot
 * be read gives a report with {@link Verdict#ERROR}, not an exception.
 */
public final class Scanner {
  private final Database database;
  private final ScanEngine engine;
  private final ScanOptions options;

  /** Uses the default options. */
  public Scanner(Database database) {
    this(database, ScanOptions.defaults());
  }

  /**
   * Uses the given options.
   *
   * @throws IllegalArgumentException if the database is empty, and so would call everything clean
   */
  public Scanner(Database database, ScanOptions options) {
    if (database.isEmpty()) {
      throw new IllegalArgumentException("the database holds no usable signature");
    }
    this.database = database;
    this.engine = database.engine();
    this.options = Objects.requireNonNull(options);
  }

  /** The database that this scanner uses. */
  public Database database() {
    return database;
  }

  /** Scans a regular file, following symbolic links. */
  public Report scan(Path file) {
    try {
      if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
        return engine.failure(Problem.of(ProblemCode.NOT_A_FILE, "not a regular file"));
      }
      try (FileChannel channel = FileChannel.open(file)) {
        return engine.scan(
            channel, options.path().isEmpty() ? options.withPath(file.toString()) : options);
      }
    } catch (IOException e) {
      return engine.failure(Problem.of(e));
    }
  }

  /** Scans the whole of an open regular file, wherever its position is, and leaves it open. */
  public Report scan(FileChannel file) {
    return engine.scan(file, options);
  }

  /** Scans bytes in memory. */
  public Report scan(byte[] bytes) {
    return engine.scan(Content.of(bytes), options);
  }

  /** Reads a stream to its end, scans what it held, and leaves it open. */
  public Report scan(InputStream stream) {
    return engine.scan(stream, options);
  }

  /** Scans what has been written to a spool, and leaves it open. */
  public Report scan(SpooledContent spooled) {
    try {
      return engine.scan(spooled.content(), options);
    } catch (IOException e) {
      return engine.failure(Problem.of(e));
    }
  }
}
