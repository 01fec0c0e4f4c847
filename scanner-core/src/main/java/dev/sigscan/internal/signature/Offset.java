package dev.sigscan.internal.signature;

/** Where a match may start: {@code delta} bytes from an anchor, or up to {@code shift} later. */
public record Offset(Anchor anchor, long delta, long shift) {
  public static final Offset ANYWHERE = new Offset(Anchor.START, 0, Element.UNBOUNDED);

  /** What an offset counts from. */
  public enum Anchor {
    START,
    END
  }

  /** The same offset, letting the match start up to {@code more} bytes later. */
  public Offset widened(long more) {
    return new Offset(anchor, delta, Math.min(Element.UNBOUNDED, shift + more));
  }
}
