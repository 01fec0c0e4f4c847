package dev.sigscan.internal.automaton;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;

/**
 * A two-level filter for atoms of about one length, blind to letter case.
 *
 * <p>An atom of {@code window + stride - 1} bytes holds {@code stride} windows, so wherever it
 * lies, one of them starts at a multiple of the stride. The first table holds all windows and is
 * asked at those positions only. The second holds whole atoms and is asked about the few survivors.
 * Both set two bits in one word, so a question costs one memory access.
 */
final class Lane {
  /** The lanes, longest first. An atom belongs to the first that it is long enough for. */
  enum Shape {
    LONG(8, 4),
    MEDIUM(4, 4),
    SHORT(3, 2),
    PAIR(2, 1),
    SINGLE(1, 1);

    private static final List<Shape> ALL = List.of(values());

    final int window;
    final int stride;

    Shape(int window, int stride) {
      this.window = window;
      this.stride = stride;
    }

    int atomLength() {
      return window + stride - 1;
    }

    static Shape of(int atomLength) {
      int place = 0;
      while (ALL.get(place).atomLength() > atomLength) {
        place++;
      }
      return ALL.get(place);
    }
  }

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long CASE_BITS = 0x2020202020202020L;
  private static final long MIX = 0x9E3779B97F4A7C15L;
  private static final long MIX_AGAIN = 0xD6E8FEB86659FD93L;

  private final int stride;
  private final long windowMask;
  private final long headMask;
  private final int tailOffset;
  private final long[] windows;
  private final long[] atoms;

  Lane(Shape shape, List<byte[]> members) {
    stride = shape.stride;
    windowMask = lowBytes(shape.window);
    headMask = lowBytes(Math.min(Long.BYTES, shape.atomLength()));
    tailOffset = Math.max(0, shape.atomLength() - Long.BYTES);
    windows = table((long) members.size() * stride, 16);
    atoms = table(members.size(), 64);
    byte[] padded = new byte[AtomFilter.PADDING];
    for (byte[] atom : members) {
      System.arraycopy(atom, 0, padded, 0, shape.atomLength());
      for (int at = 0; at < stride; at++) {
        add(windows, hashWindow(padded, at, windowMask));
      }
      add(atoms, hashAtom(padded, 0));
    }
  }

  /**
   * Sets bit i of {@code starts} wherever an atom may start at {@code from + i}.
   *
   * @param candidates scratch space, one entry a position
   */
  void mark(byte[] bytes, int from, int to, int[] candidates, long[] starts) {
    int count = gather(bytes, from + stride - 1, (to - from + stride - 1) / stride, candidates);
    for (int i = 0; i < count; i++) {
      int first = candidates[i] * stride;
      for (int start = first; start < first + stride; start++) {
        starts[start >>> 6] |= (long) contains(atoms, hashAtom(bytes, from + start)) << start;
      }
    }
  }

  /** The hot loop. It has no branch on the data: each probe is written, and kept by counting it. */
  private int gather(byte[] bytes, int first, int probes, int[] candidates) {
    long[] table = windows;
    long mask = windowMask;
    int step = stride;
    int count = 0;
    for (int probe = 0; probe < probes; probe++) {
      candidates[count] = probe;
      count += contains(table, hashWindow(bytes, first + probe * step, mask));
    }
    return count;
  }

  private static long hashWindow(byte[] bytes, int at, long mask) {
    return (((long) LONGS.get(bytes, at) | CASE_BITS) & mask) * MIX;
  }

  private long hashAtom(byte[] bytes, int at) {
    long head = hashWindow(bytes, at, headMask);
    return ((head ^ head >>> 29) + hashWindow(bytes, at + tailOffset, headMask)) * MIX_AGAIN;
  }

  private static int contains(long[] table, long hash) {
    long word = table[slot(table, hash)];
    return (int) (word >>> (hash >>> 32) & word >>> (hash >>> 38)) & 1;
  }

  private static void add(long[] table, long hash) {
    table[slot(table, hash)] |= 1L << (hash >>> 32) | 1L << (hash >>> 38);
  }

  /** The top bits, because only they depend on every byte of a multiplicative hash. */
  private static int slot(long[] table, long hash) {
    return (int) (hash >>> Long.numberOfLeadingZeros(table.length - 1L)) & (table.length - 1);
  }

  /** Small tables are made sparser, as long as they stay in the first-level cache. */
  private static long[] table(long entries, int bitsEach) {
    long words = Math.max(entries * bitsEach / Long.SIZE, Math.min(2 * entries, 2048));
    return new long[(int) Math.min(Long.highestOneBit(Math.max(words, 64) * 2 - 1), 1 << 20)];
  }

  private static long lowBytes(int count) {
    return -1L >>> (Long.SIZE - Byte.SIZE * count);
  }
}
