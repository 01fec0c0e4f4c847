package dev.sigscan.internal.module;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A value that is worked out once, on first use. */
final class LazyValue<T> {
  /** May give null. */
  interface Source<T> {
    @Nullable T get() throws IOException;
  }

  private @Nullable Source<T> source;
  private @Nullable T value;

  LazyValue(Source<T> source) {
    this.source = source;
  }

  @Nullable T get() throws IOException {
    if (source != null) {
      value = source.get();
      source = null;
    }
    return value;
  }
}
