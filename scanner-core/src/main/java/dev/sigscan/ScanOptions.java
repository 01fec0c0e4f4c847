package dev.sigscan;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;

/** How to scan. Immutable: each {@code with} method returns a changed copy. */
public final class ScanOptions {
  private Mode mode = Mode.EACH_SIGNATURE;
  private boolean unpack = true;
  private Path spoolFolder = Path.of(System.getProperty("java.io.tmpdir"));

  private ScanOptions() {}

  /** The first occurrence of each signature, with unpacking on. */
  public static ScanOptions defaults() {
    return new ScanOptions();
  }

  /** Which hits a report lists. */
  public Mode mode() {
    return mode;
  }

  /** Sets {@link #mode()}. */
  public ScanOptions withMode(Mode mode) {
    return with(copy -> copy.mode = Objects.requireNonNull(mode));
  }

  /** Whether members and normalised views are scanned, as well as the content's own bytes. */
  public boolean unpack() {
    return unpack;
  }

  /** Sets {@link #unpack()}. */
  public ScanOptions withUnpack(boolean unpack) {
    return with(copy -> copy.unpack = unpack);
  }

  /** Where content too large for memory is kept during a scan, in files that have no name. */
  public Path spoolFolder() {
    return spoolFolder;
  }

  /** Sets {@link #spoolFolder()}. */
  public ScanOptions withSpoolFolder(Path folder) {
    return with(copy -> copy.spoolFolder = Objects.requireNonNull(folder));
  }

  private ScanOptions with(Consumer<ScanOptions> change) {
    ScanOptions copy = new ScanOptions();
    copy.mode = mode;
    copy.unpack = unpack;
    copy.spoolFolder = spoolFolder;
    change.accept(copy);
    return copy;
  }
}
