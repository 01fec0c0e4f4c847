package dev.sigscan;

import dev.sigscan.internal.load.Loaded;
import dev.sigscan.internal.load.Loader;
import dev.sigscan.internal.report.ScanProblem;
import dev.sigscan.internal.scan.Engine;
import dev.sigscan.internal.scan.Internals;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Signatures, compiled and ready to scan with. Immutable and safe to share between threads. */
public final class Database {
  static {
    Internals.registerDatabases(database -> database.engine.database());
  }

  private final Engine engine;

  private Database(Loaded loaded) {
    engine = new Engine(loaded);
  }

  /**
   * Loads signature files, and folders of them. A faulty signature is skipped and listed in {@link
   * #diagnostics()}; files of other kinds in a folder are passed over.
   *
   * @throws DatabaseException if a source cannot be read, or no signature is usable
   */
  public static Database load(List<Path> sources) throws DatabaseException {
    return load(sources, LoadOptions.defaults());
  }

  /** Loads as {@link #load(List)} does, with the given options. */
  public static Database load(List<Path> sources, LoadOptions options) throws DatabaseException {
    Database database = check(sources, options);
    if (database.signatureCount() == 0) {
      String message =
          "no usable signature in "
              + sources.stream().map(Path::toString).collect(Collectors.joining(", "))
              + (database.unsupported().isEmpty()
                  ? ""
                  : "; unsupported: " + database.unsupported());
      throw new DatabaseException(message, database.diagnostics(), null);
    }
    return database;
  }

  /**
   * Loads as {@link #load} does, but accepts sources with no usable signature, so that their faults
   * can be listed. A {@link Scanner} refuses such a database.
   *
   * @throws DatabaseException if a source cannot be read
   */
  public static Database check(List<Path> sources) throws DatabaseException {
    return check(sources, LoadOptions.defaults());
  }

  /** Loads as {@link #check(List)} does, with the given options. */
  public static Database check(List<Path> sources, LoadOptions options) throws DatabaseException {
    try {
      return new Database(Loader.load(sources, options));
    } catch (IOException e) {
      String file = e instanceof FileSystemException named ? named.getFile() + ": " : "";
      throw new DatabaseException(file + ScanProblem.of(e).message(), List.of(), e);
    }
  }

  /** A short digest of the sources' content, which every report repeats. */
  public String id() {
    return engine.database().id();
  }

  /** The number of signatures in use. */
  public long signatureCount() {
    return engine.database().signatureCount();
  }

  /** The number of signatures that are not run, by kind. */
  public Map<String, Long> unsupported() {
    return engine.database().unsupported();
  }

  /** The faulty signatures that were skipped. */
  public List<Diagnostic> diagnostics() {
    return engine.database().diagnostics();
  }

  Engine engine() {
    return engine;
  }
}
