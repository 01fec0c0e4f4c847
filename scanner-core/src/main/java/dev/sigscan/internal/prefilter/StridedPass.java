package dev.sigscan.internal.prefilter;

import dev.sigscan.internal.content.ByteSearch;
import java.util.Arrays;
import java.util.List;

/**
 * A two-level filter for atoms of about one length, blind to letter case.
 *
 * <p>An atom of {@code window + stride - 1} bytes holds {@code stride} windows, so wherever it
 * lies, one of them starts at a multiple of the stride. The first table holds all windows and is
 * asked at those positions only. The second holds whole atoms and is asked about the few survivors.
 */
final class StridedPass implements PrefilterPass {
  /** The passes, longest first. An atom belongs to the first that it is long enough for. */
  enum Shape {
    LONG(8, 4),
    MEDIUM(4, 4),
    SHORT(3, 2);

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

  private static final long MIX_AGAIN = 0xD6E8FEB86659FD93L;

  private final int stride;
  private final long headMask;
  private final int tailOffset;
  private final WindowFilter windows;
  private final int[] atoms;

  /** {@code members} holds the atoms one after another. */
  StridedPass(Shape shape, byte[] members) {
    int length = shape.atomLength();
    stride = shape.stride;
    headMask = -1L >>> (Byte.SIZE * Math.max(0, Long.BYTES - length));
    tailOffset = Math.max(0, shape.atomLength() - Long.BYTES);
    int count = members.length / length * stride;
    windows = WindowFilter.of(count, shape.window, stride);
    atoms = BloomFilter.create(members.length / length, 64);
    byte[] padded = Arrays.copyOf(members, members.length + Prefilter.PADDING);
    for (int atom = 0; atom < members.length; atom += length) {
      for (int at = 0; at < stride; at++) {
        windows.add(padded, atom + at, 1 << (stride - 1 - at));
      }
      BloomFilter.add(atoms, hashAtom(padded, atom));
    }
  }

  @Override
  public void mark(byte[] bytes, int from, int to, FilterScratch scratch) {
    int[] candidates = scratch.candidates;
    int count = windows.gather(bytes, from + stride - 1, to + stride - 1, candidates);
    long head = 0;
    long tail = 0;
    long found = 0;
    for (int i = 0; i < count; i++) {
      int first = candidates[i] - stride + 1;
      long nextHead = ByteSearch.wordAt(bytes, first);
      long nextTail = ByteSearch.wordAt(bytes, first + Long.BYTES);
      // Most candidates come from padding, where each has the same answer as the one before.
      if (i == 0 || nextHead != head || nextTail != tail) {
        head = nextHead;
        tail = nextTail;
        found = atomsFrom(bytes, first);
      }
      if (found != 0) {
        scratch.markStarts(first, found);
      }
    }
  }

  /** One bit for each start in a stride at which a whole atom may lie. */
  private long atomsFrom(byte[] bytes, int first) {
    long found = 0;
    for (int left = windows.startsFor(bytes, first + stride - 1); left != 0; left &= left - 1) {
      int i = Integer.numberOfTrailingZeros(left);
      if (BloomFilter.contains(atoms, hashAtom(bytes, first + i))) {
        found |= 1L << i;
      }
    }
    return found;
  }

  private long hashAtom(byte[] bytes, int at) {
    long head = (ByteWords.upperCase(bytes, at) & headMask) * ByteWords.MIX;
    long tail = ByteWords.upperCase(bytes, at + tailOffset) & headMask;
    return ((head ^ (head >>> 29)) + tail * ByteWords.MIX) * MIX_AGAIN;
  }
}
