package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import java.io.IOException;

/** How often each byte occurs, and the statistics that follow from that alone. */
final class ByteHistogram {
  private final long[] counts = new long[256];
  private final long total;
  private final boolean signed;

  private ByteHistogram(Content content, boolean signed) throws IOException {
    this.signed = signed;
    total = content.size();
    RangeCache.stream(content, this::add);
  }

  static ByteHistogram of(Content content) throws IOException {
    return new ByteHistogram(content, false);
  }

  /** Takes bytes above 127 as negative, as yara does in a string argument. */
  static ByteHistogram ofSigned(Content content) throws IOException {
    return new ByteHistogram(content, true);
  }

  private void add(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      counts[bytes[i] & 0xff]++;
    }
  }

  long count(long value) {
    return counts[(int) (value & 0xff)];
  }

  /** In single precision, as in yara. */
  double share(long value) {
    return (float) count(value) / (float) total;
  }

  int mode() {
    int mode = 0;
    for (int i = 1; i < counts.length; i++) {
      if (counts[i] > counts[mode]) {
        mode = i;
      }
    }
    return mode;
  }

  long sum() {
    long sum = 0;
    for (int i = 0; i < counts.length; i++) {
      sum += counts[i] * value(i);
    }
    return sum;
  }

  double mean() {
    return (double) sum() / total;
  }

  double deviation(double mean) {
    double sum = 0;
    for (int i = 0; i < counts.length; i++) {
      sum += counts[i] * Math.abs(value(i) - mean);
    }
    return sum / total;
  }

  double entropy() {
    double entropy = 0;
    for (long count : counts) {
      if (count != 0) {
        double share = (double) count / total;
        entropy -= share * (Math.log(share) / Math.log(2));
      }
    }
    return entropy;
  }

  private int value(int index) {
    return signed ? (byte) index : index;
  }
}
