package dev.sigscan.internal.format.archive.tar;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.format.io.FixedLengthStream;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * Where the stored parts of a sparse file in a tar archive belong: pairs of an offset and a length.
 */
final class SparseMap {
  private static final int MOST_NUMBERS = 1 << 22;

  private long[] numbers = {};
  private int count;

  void add(long number) throws LimitException {
    if (count == MOST_NUMBERS) {
      throw new LimitException(ProblemCode.MEMORY_LIMIT, "a sparse file has too many parts");
    } else if (count == numbers.length) {
      numbers = Arrays.copyOf(numbers, Math.max(8, 2 * count));
    }
    numbers[count++] = number;
  }

  /** Whether there are parts, in order, that take exactly so many stored bytes. */
  boolean fits(long stored) {
    long end = 0;
    long left = stored;
    for (int i = 0; i + 1 < count; i += 2) {
      if (numbers[i + 1] < 0 || numbers[i + 1] > left || (numbers[i] < end && numbers[i + 1] > 0)) {
        return false;
      }
      end = Math.max(end, numbers[i] + numbers[i + 1]);
      left -= numbers[i + 1];
    }
    return left == 0 && count % 2 == 0;
  }

  /** Writes the file with its holes as zeros, each cut to the given length. */
  void expand(InputStream stored, long size, long longestHole, OutputStream out)
      throws IOException {
    byte[] zeros = new byte[1 << 13];
    long end = 0;
    for (int i = 0; i <= count; i += 2) {
      long start = i < count ? Math.min(numbers[i], Math.max(size, end)) : size;
      for (long hole = Math.min(start - end, longestHole); hole > 0; hole -= zeros.length) {
        out.write(zeros, 0, (int) Math.min(hole, zeros.length));
      }
      end = Math.max(end, start);
      if (i < count && numbers[i + 1] > 0) {
        new FixedLengthStream(stored, numbers[i + 1]).transferTo(out);
        end += numbers[i + 1];
      }
    }
  }
}
