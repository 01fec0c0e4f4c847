package dev.sigscan.internal.authoring;

/** The place where each fingerprint was first met: an open hash table of 16 bytes an entry. */
public final class FirstSeenTable {
  public static final int NEVER = 0;

  private long[] fingerprints;
  private int[] places;
  private int size;

  public FirstSeenTable(long expected) {
    int slots = Math.toIntExact(expected * 4 / 3 + 16);
    fingerprints = new long[slots];
    places = new int[slots];
  }

  /** Returns the earlier place, or {@link #NEVER}. */
  public int putIfAbsent(long fingerprint, int place) {
    int slot = slotOf(fingerprint);
    int earlier = places[slot];
    if (earlier == NEVER) {
      fingerprints[slot] = fingerprint;
      places[slot] = place;
      if (++size > places.length * 3L / 4) {
        grow();
      }
    }
    return earlier;
  }

  private int slotOf(long fingerprint) {
    int slot = (int) ((((fingerprint * 0x9E3779B97F4A7C15L) >>> 32) * places.length) >>> 32);
    while (places[slot] != NEVER && fingerprints[slot] != fingerprint) {
      slot = slot + 1 == places.length ? 0 : slot + 1;
    }
    return slot;
  }

  private void grow() {
    long[] oldFingerprints = fingerprints;
    int[] oldPlaces = places;
    fingerprints = new long[2 * oldPlaces.length];
    places = new int[2 * oldPlaces.length];
    for (int i = 0; i < oldPlaces.length; i++) {
      if (oldPlaces[i] != NEVER) {
        int slot = slotOf(oldFingerprints[i]);
        fingerprints[slot] = oldFingerprints[i];
        places[slot] = oldPlaces[i];
      }
    }
  }
}
