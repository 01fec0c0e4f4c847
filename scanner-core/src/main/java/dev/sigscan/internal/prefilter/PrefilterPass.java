package dev.sigscan.internal.prefilter;

/** One loop over a block of bytes that marks where the atoms of one group may start. */
interface PrefilterPass {
  /** Adds to the scratch's starts each position of a block at which an atom may start. */
  void mark(byte[] bytes, int from, int to, FilterScratch scratch);
}
