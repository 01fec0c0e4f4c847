package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * A {@link Format} that is also looked for inside other content. What is found is a guess, so its
 * damage is no problem. That it is encrypted or cannot be opened is one, so the test must be
 * strict: programs that write a format hold its magic too.
 */
public interface Embeddable {
  long CHANCE = -1;

  /** What to search for. Each has at least four bytes, and an offset from the file's start. */
  List<Magic> landmarks();

  /**
   * Tests a landmark that was found.
   *
   * @param start where the landmark's offset puts the start of the file
   * @return where the file really starts, or {@link #CHANCE}
   */
  long confirm(Content whole, long start) throws IOException;

  /**
   * How much of the rest to give to the reader; zero for none. A reader that finds the end itself
   * and says what it understood can take all of it.
   *
   * @param nextOfItsKind for a position in the rest, where the next file of this format starts, or
   *     else the size
   */
  default long length(Content rest, LongUnaryOperator nextOfItsKind) throws IOException {
    return rest.size();
  }

  /** Whether the reader itself goes on to all later files of its kind. */
  default boolean readsLaterOnes() {
    return false;
  }
}
