package dev.sigscan.internal.prefilter;

/** One pass of a filter, for some of its atoms. */
interface PrefilterPass {
  /**
   * Sets bit i of {@code starts} wherever an atom may start at {@code from + i}.
   *
   * @param candidates scratch space, one entry a position
   */
  void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts);
}
