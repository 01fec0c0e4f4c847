package dev.sigscan.internal.match.pattern;

import dev.sigscan.internal.store.IntList;
import java.util.Arrays;

/**
 * The gates of one rule table that have been found in the present content, each with its first
 * match. It is a sparse set, so emptying it for the next content costs nothing.
 */
public final class OpenGates {
  /** For each gate, its place in {@link #numbers} if it is open, and anything otherwise. */
  private final int[] places;

  private final IntList numbers = new IntList();
  private long[] bounds = new long[16];

  OpenGates(int gateCount) {
    places = new int[gateCount];
  }

  /** The open gates, in no set order. The list must not be changed. */
  public IntList numbers() {
    return numbers;
  }

  void clear() {
    numbers.clear();
  }

  boolean isOpen(int gate) {
    int place = places[gate];
    return place < numbers.size() && numbers.get(place) == gate;
  }

  /** Opens a gate that is closed. */
  void open(int gate, long from, long to) {
    int place = numbers.size();
    if (2 * place == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    places[gate] = place;
    numbers.add(gate);
    bounds[2 * place] = from;
    bounds[2 * place + 1] = to;
  }

  Span firstMatch(int gate) {
    return new Span(bounds[2 * places[gate]], bounds[2 * places[gate] + 1]);
  }
}
