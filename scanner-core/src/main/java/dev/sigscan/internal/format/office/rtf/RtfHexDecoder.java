package dev.sigscan.internal.format.office.rtf;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;

/**
 * Decodes the hex digits and raw bytes of an RTF group, in one of several ways. Programs that read
 * RTF differ on the noise between the digits.
 */
final class RtfHexDecoder {
  /** Which inner groups do not count towards the data. */
  enum SkippedGroups {
    DESTINATIONS_AND_STARRED,
    DESTINATIONS,
    ALL,
    NONE
  }

  /** What becomes of half a byte. */
  enum OddNibble {
    /** An escaped or raw byte makes the reader forget it. */
    FORGOTTEN,
    KEPT,
    /** The very first digit is a stray one. */
    FIRST_DROPPED
  }

  private static final long NOT_SKIPPING = Long.MAX_VALUE;
  private static final int NO_DIGIT = -1;

  private final SkippedGroups skipped;
  private final OddNibble halves;
  private long depth = 1;
  private long skippedFrom = NOT_SKIPPING;

  /** As {@link #skippedFrom}, for the groups that are skipped in every reading. */
  private long ignoredFrom = NOT_SKIPPING;

  private int high = NO_DIGIT;
  private boolean innerData;
  private boolean strayHalf;
  private boolean otherText;

  RtfHexDecoder(SkippedGroups skipped, OddNibble halves) {
    this.skipped = skipped;
    this.halves = halves;
  }

  /** Reads to the end of the group or the file. */
  void decode(RtfTokenizer tokens, OutputStream out) throws IOException {
    boolean dropNext = halves == OddNibble.FIRST_DROPPED;
    for (int token; depth > 0 && (token = tokens.next()) != RtfTokenizer.END; ) {
      boolean digit = HexFormat.isHexDigit(token);
      if (digit || token == RtfTokenizer.BINARY) {
        innerData |= depth > 1 && depth < ignoredFrom;
      }
      if (!digit || depth >= skippedFrom) {
        other(token, tokens, out);
      } else if (dropNext) {
        dropNext = false;
      } else if (high == NO_DIGIT) {
        high = HexFormat.fromHexDigit(token);
      } else {
        out.write(high << 4 | HexFormat.fromHexDigit(token));
        high = NO_DIGIT;
      }
    }
    strayHalf |= high != NO_DIGIT;
  }

  private void other(int token, RtfTokenizer tokens, OutputStream out) throws IOException {
    if (token == '{') {
      depth++;
      skipIf(skipped == SkippedGroups.ALL);
    } else if (token == '}') {
      depth--;
      skippedFrom = depth < skippedFrom ? NOT_SKIPPING : skippedFrom;
      ignoredFrom = depth < ignoredFrom ? NOT_SKIPPING : ignoredFrom;
    } else if (token == RtfTokenizer.STAR) {
      skipIf(skipped == SkippedGroups.DESTINATIONS_AND_STARRED);
    } else if (token == RtfTokenizer.WORD && depth > 1) {
      if (RtfDestinations.PICTURE_PROPERTIES.contains(tokens.word())) {
        ignoredFrom = Math.min(ignoredFrom, depth);
        skipIf(true);
      }
      skipIf(skipped != SkippedGroups.NONE && RtfDestinations.contains(tokens.word()));
    } else if ((token == RtfTokenizer.BINARY || token == RtfTokenizer.ESCAPED_BYTE)
        && depth < skippedFrom) {
      strayHalf |= high != NO_DIGIT;
      high = halves == OddNibble.FORGOTTEN ? NO_DIGIT : high;
      tokens.copyBinary(out);
    } else {
      otherText |= token > ' ' && depth < ignoredFrom;
    }
  }

  private void skipIf(boolean skip) {
    if (skip && depth > 1) {
      skippedFrom = Math.min(skippedFrom, depth);
    }
  }

  boolean wasClosed() {
    return depth == 0;
  }

  /** Whether the choice of groups can matter. */
  boolean hadInnerData() {
    return innerData;
  }

  /** Whether the treatment of half bytes can matter. */
  boolean hadStrayHalf() {
    return strayHalf;
  }

  /** Whether the group held nothing but its data. */
  boolean wasPlain() {
    return !innerData && !otherText;
  }
}
