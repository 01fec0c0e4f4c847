package dev.sigscan.internal.scan;

import dev.sigscan.ProblemCode;
import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What one scan may spend on the contents inside the scanned one. Another thread may ask when it
 * started, and cancel it.
 */
final class UnpackBudget {
  private static final long BASE_EXPANSION = 1L << 30;
  private static final int EXPANSION_RATIO = 50;

  /** A search at 4 MB/s or more costs no time. */
  private static final long NANOS_PER_SEARCHED_BYTE = 250;

  /** How often the scanned content may be searched at no cost. */
  private static final int FREE_SEARCHES = 8;

  private final ScanOptions options;

  private final LongSupplier clock;
  private final long maxBytes;

  /** When unpacking began, so that a huge plain file does not use the time up. */
  private volatile OptionalLong started = OptionalLong.empty();

  /** Unlike an interrupt, this cannot be swallowed by a library. */
  private volatile boolean cancelled;

  private long bytes;
  private long members;
  private long freeSearchBytes;

  /** Kept, because a library may swallow or wrap what is thrown through it. */
  private @Nullable LimitException spent;

  UnpackBudget(ScanOptions options, long size) {
    this(options, size, System::nanoTime);
  }

  UnpackBudget(ScanOptions options, long size, LongSupplier clock) {
    freeSearchBytes = FREE_SEARCHES * Math.min(size, 1L << 50);
    this.clock = clock;
    this.options = options;
    maxBytes =
        options
            .maxExpandedBytes()
            .orElse(BASE_EXPANSION + EXPANSION_RATIO * Math.min(size, 1L << 50));
  }

  void cancel() {
    cancelled = true;
  }

  void checkCancelled() throws InterruptedIOException {
    if (cancelled || Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    }
  }

  /** Throws if the scan is cancelled, or any limit has been passed. */
  void check() throws IOException {
    checkCancelled();
    if (spent == null
        && started.isPresent()
        && Duration.ofNanos(clock.getAsLong() - started.getAsLong()).compareTo(options.maxTime())
            > 0) {
      spent =
          new LimitException(
              ProblemCode.TIME_LIMIT,
              "unpacking took more than " + options.maxTime().toMillis() + " ms");
    }
    if (spent != null) {
      throw spent;
    }
  }

  void startClock() {
    if (started.isEmpty()) {
      started = OptionalLong.of(clock.getAsLong());
    }
  }

  /** The instant from which the time limit counts, once unpacking has begun. */
  OptionalLong startedAt() {
    return started;
  }

  void spendMember() throws IOException {
    startClock();
    if (++members > options.maxMembers() && spent == null) {
      spent =
          new LimitException(
              ProblemCode.MEMBER_LIMIT, "more than " + Plural.of(options.maxMembers(), "member"));
    }
    check();
  }

  void spendBytes(long count) throws IOException {
    bytes += count;
    if (bytes > maxBytes && spent == null) {
      spent =
          new LimitException(
              ProblemCode.SIZE_LIMIT,
              "the members expand to more than " + Plural.of(maxBytes, "byte"));
    }
    check();
  }

  /** The same content, but a library that reads it without end is stopped. */
  Content guard(Content content) {
    return guard(content, false);
  }

  /**
   * A guard for looking through the scanned content for what may be encoded or embedded in it.
   * Plain files are searched too, so reading on wins its time back: size alone must make no file
   * late.
   */
  Content guardSearch(Content content) {
    return guard(content, true);
  }

  private Content guard(Content content, boolean search) {
    return new Content() {
      @Override
      public long size() {
        return content.size();
      }

      @Override
      public void read(long position, byte[] into, int offset, int length) throws IOException {
        check();
        content.read(position, into, offset, length);
        if (search) {
          refund(length);
        }
      }
    };
  }

  private void refund(int searched) {
    OptionalLong since = started;
    if (since.isPresent() && freeSearchBytes > 0) {
      freeSearchBytes -= searched;
      long used = clock.getAsLong() - since.getAsLong();
      started =
          OptionalLong.of(since.getAsLong() + Math.min(used, searched * NANOS_PER_SEARCHED_BYTE));
    }
  }
}
