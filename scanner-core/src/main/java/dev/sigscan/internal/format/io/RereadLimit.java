package dev.sigscan.internal.format.io;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.report.LimitException;

/**
 * Limits how many times over a container is read. Its members may share bytes, but the work must
 * stay linear in its size.
 */
public final class RereadLimit {
  private static final int MOST_PASSES = 16;

  private final long size;
  private long read;

  public RereadLimit(Content content) {
    size = content.size();
  }

  public void add(long count) throws LimitException {
    read += count;
    if (read / MOST_PASSES > size) {
      throw new LimitException(ProblemCode.SIZE_LIMIT, "too many members share the same bytes");
    }
  }
}
