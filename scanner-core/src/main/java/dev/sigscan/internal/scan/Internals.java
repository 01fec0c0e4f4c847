package dev.sigscan.internal.scan;

import dev.sigscan.Report;
import dev.sigscan.Scanner;
import dev.sigscan.internal.content.Content;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets the daemon reach past the public API, without making that API larger. */
public final class Internals {
  private static volatile @Nullable Access access;

  /** Implemented by {@link Scanner}, which registers itself when its class is loaded. */
  public interface Access {
    Report scan(Scanner scanner, Content content);
  }

  private Internals() {}

  public static void register(Access implementation) {
    access = implementation;
  }

  /** Scans a content that the caller already holds, such as a spooled upload. */
  public static Report scan(Scanner scanner, Content content) {
    return Objects.requireNonNull(access).scan(scanner, content);
  }
}
