package dev.sigscan.internal.scan;

/**
 * The bounds within which one scan shares its members with helpers.
 *
 * @param smallestMember a smaller member takes less time to scan than to hand over
 * @param largestMember a larger member is not copied; its own members and slices are shared
 * @param queuedMembers how many members may wait for a thread
 * @param queuedBytes no member joins those that wait once they have this size
 * @param entriesAhead about how many hits, problems and names may be held back
 * @param patienceNanos how long a helper may take to start before the pool counts as busy
 */
record SharingLimits(
    long smallestMember,
    long largestMember,
    int queuedMembers,
    long queuedBytes,
    long entriesAhead,
    long patienceNanos) {
  private static final long LARGEST = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 64);

  static final SharingLimits USUAL =
      new SharingLimits(8 << 10, LARGEST, 64, LARGEST / 2, 10_000, 20_000_000);
}
