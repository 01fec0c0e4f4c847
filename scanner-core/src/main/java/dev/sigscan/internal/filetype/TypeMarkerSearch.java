package dev.sigscan.internal.filetype;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Ascii;
import org.jspecify.annotations.Nullable;

/** Searches the head of a file for up to 32 markers in one pass. A set of them is a bit mask. */
final class TypeMarkerSearch {
  private final TypeMarker[] markers;

  /** For each byte, the markers whose needed text starts with it, or has it second. */
  private final int[] byFirst = new int[256];

  private final int[] bySecond = new int[256];
  private int latestStart;

  TypeMarkerSearch(TypeMarker... markers) {
    this.markers = markers.clone();
    for (int i = 0; i < markers.length; i++) {
      TypeMarker.Needed needed = markers[i].needed();
      addEitherCase(byFirst, needed.text().charAt(0), 1 << i);
      addEitherCase(bySecond, needed.text().charAt(1), 1 << i);
      latestStart = Math.max(latestStart, needed.latest());
    }
  }

  /** The type of the first marker that matches. */
  @Nullable FileType firstListed(byte[] head, int length) {
    for (int left = possible(head, length); left != 0; left &= left - 1) {
      TypeMarker marker = markers[Integer.numberOfTrailingZeros(left)];
      if (marker.lastEnd(new String(head, 0, length, ISO_8859_1)) >= 0) {
        return marker.type();
      }
    }
    return null;
  }

  /** The type of the marker whose match ends last. */
  @Nullable FileType endingLast(byte[] head, int length) {
    FileType type = null;
    int last = -1;
    for (int left = possible(head, length); left != 0; left &= left - 1) {
      TypeMarker marker = markers[Integer.numberOfTrailingZeros(left)];
      int end = marker.lastEnd(new String(head, 0, length, ISO_8859_1));
      if (end > last) {
        last = end;
        type = marker.type();
      }
    }
    return type;
  }

  /** The markers whose needed text is there. */
  private int possible(byte[] head, int length) {
    int found = 0;
    int end = Math.min(length - 2, latestStart) + 1;
    for (int at = 0; (at = nextCandidate(head, at, end)) < end; at++) {
      found |= confirm(candidatesAt(head, at), head, at, length);
    }
    return found;
  }

  private int nextCandidate(byte[] head, int from, int to) {
    for (int at = from; at < to; at++) {
      if (candidatesAt(head, at) != 0) {
        return at;
      }
    }
    return to;
  }

  private int candidatesAt(byte[] head, int at) {
    return byFirst[head[at] & 0xff] & bySecond[head[at + 1] & 0xff];
  }

  private int confirm(int candidates, byte[] head, int at, int length) {
    int found = 0;
    for (int left = candidates; left != 0; left &= left - 1) {
      int index = Integer.numberOfTrailingZeros(left);
      found |= markers[index].needed().isAt(head, at, length) ? 1 << index : 0;
    }
    return found;
  }

  private static void addEitherCase(int[] table, char c, int marker) {
    table[c] |= marker;
    table[Ascii.isLetter(c) ? c ^ 0x20 : c] |= marker;
  }
}
