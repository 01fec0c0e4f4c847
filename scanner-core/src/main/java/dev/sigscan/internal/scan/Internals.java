package dev.sigscan.internal.scan;

import dev.sigscan.Database;
import dev.sigscan.Report;
import dev.sigscan.Scanner;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.load.Loaded;
import dev.sigscan.internal.load.Release;
import dev.sigscan.internal.report.Profile;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets the daemon reach past the public API, without making that API larger. */
public final class Internals {
  private static volatile @Nullable Access access;
  private static volatile @Nullable Function<Database, Loaded> databases;

  /** Implemented by {@link Scanner}, which registers itself when its class is loaded. */
  public interface Access {
    Report scan(Scanner scanner, Content content);
  }

  private Internals() {}

  public static void register(Access implementation) {
    access = implementation;
  }

  /** Called by {@link Database} when its class is loaded. */
  public static void registerDatabases(Function<Database, Loaded> contents) {
    databases = contents;
  }

  /** The version and build time of the daily container, else of the newest, if there is any. */
  public static Optional<Release> release(Database database) {
    return loaded(database).release();
  }

  /** What a database was made of. */
  public static Loaded loaded(Database database) {
    return Objects.requireNonNull(databases).apply(database);
  }

  /** Has all later scans with the database timed by signature. */
  public static Profile startProfile(Database database) {
    return loaded(database).index().profile().start();
  }

  /** Whether a signature of the database came from one of ClamAV's signed containers. */
  public static boolean isOfficial(Database database, String signature) {
    return Objects.requireNonNull(databases).apply(database).officialNames().contains(signature);
  }

  /** Scans a content that the caller already holds, such as a spooled upload. */
  public static Report scan(Scanner scanner, Content content) {
    return Objects.requireNonNull(access).scan(scanner, content);
  }
}
