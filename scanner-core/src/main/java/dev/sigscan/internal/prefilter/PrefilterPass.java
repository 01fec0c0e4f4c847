package dev.sigscan.internal.prefilter;

/** One loop over a block of bytes that marks where the atoms of one group may start. */
interface PrefilterPass {
  /**
   * Sets bit i of {@code starts} wherever an atom may start at {@code from + i}.
   *
   * @param candidates scratch space, one entry a position
   */
  void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts);
}
