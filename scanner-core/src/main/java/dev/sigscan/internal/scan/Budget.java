package dev.sigscan.internal.scan;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What one scan may spend on the contents inside the scanned one. */
final class Budget {
  private static final long BASE_EXPANSION = 1L << 30;
  private static final int EXPANSION_RATIO = 50;

  private final ScanOptions options;
  private final long maxBytes;

  /** When unpacking began, so that a huge plain file does not use the time up. */
  private OptionalLong started = OptionalLong.empty();

  private long bytes;
  private long members;

  /** Kept, because a library may swallow or wrap what is thrown through it. */
  private @Nullable LimitException spent;

  Budget(ScanOptions options, long size) {
    this.options = options;
    maxBytes =
        options
            .maxExpandedBytes()
            .orElse(BASE_EXPANSION + EXPANSION_RATIO * Math.min(size, 1L << 50));
  }

  /** Throws if the scan is cancelled, or any limit has been passed. */
  void check() throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    } else if (spent == null
        && started.isPresent()
        && Duration.ofNanos(System.nanoTime() - started.getAsLong()).compareTo(options.maxTime())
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
    started = started.isPresent() ? started : OptionalLong.of(System.nanoTime());
  }

  void spendMember() throws IOException {
    startClock();
    if (++members > options.maxMembers() && spent == null) {
      spent =
          new LimitException(
              ProblemCode.MEMBER_LIMIT, "more than " + options.maxMembers() + " members");
    }
    check();
  }

  void spendBytes(long count) throws IOException {
    bytes += count;
    if (bytes > maxBytes && spent == null) {
      spent =
          new LimitException(
              ProblemCode.SIZE_LIMIT, "the members expand to more than " + maxBytes + " bytes");
    }
    check();
  }

  /** The same content, but a library that reads it without end is stopped. */
  Content guard(Content content) {
    return new Content() {
      @Override
      public long size() {
        return content.size();
      }

      @Override
      public void read(long position, byte[] into, int offset, int length) throws IOException {
        check();
        content.read(position, into, offset, length);
      }
    };
  }
}
