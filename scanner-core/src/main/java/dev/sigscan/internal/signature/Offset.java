package dev.sigscan.internal.signature;

/**
 * Where a match may start: {@code delta} bytes from an anchor, or up to {@code shift} later.
 *
 * @param section the number of the section, for the anchors that name one
 */
public record Offset(Anchor anchor, int section, long delta, long shift) {
  public static final Offset ANYWHERE = new Offset(Anchor.START, 0, 0, Element.UNBOUNDED);

  /** Up to this shift, trying every start costs less than searching for a short atom. */
  private static final int NARROW_SHIFT = 256;

  /** What an offset counts from. */
  public enum Anchor {
    START,
    END,
    ENTRY_POINT,
    SECTION,
    LAST_SECTION,
    /** Any place in one section. */
    WITHIN_SECTION,
    /** The start of any key in a PE file's version information. */
    VERSION_INFO
  }

  /** The same offset, letting the match start up to {@code more} bytes later. */
  public Offset widened(long more) {
    return new Offset(anchor, section, delta, Math.min(Element.UNBOUNDED, shift + more));
  }

  /** Whether it leaves so few possible starts that each can be tried. */
  public boolean isNarrow() {
    return shift <= NARROW_SHIFT
        && anchor != Anchor.WITHIN_SECTION
        && anchor != Anchor.VERSION_INFO;
  }
}
