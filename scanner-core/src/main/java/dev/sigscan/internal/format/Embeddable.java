package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * A file format whose files are also searched for inside other content, such as a ZIP behind a
 * program. The bytes that the search looks for are called landmarks, and are the format's magics
 * unless it names others.
 *
 * <p>A file found so may be chance, so its damage is not reported. That it is encrypted or cannot
 * be opened is reported, so the test must be strict: programs that write a format hold its magic
 * too.
 */
public interface Embeddable {
  /** What {@link #confirm} returns where the magic is no file's. */
  long CHANCE = -1;

  /** See {@link Format#magics}. */
  List<Magic> magics();

  /** See {@link Format#recognise}. */
  Recognition recognise(HeaderProbe probe) throws IOException;

  /** The bytes to search for, with their offset from the file's start. Under four are slow. */
  default List<Magic> landmarks() {
    return magics();
  }

  /** Tests the header of a file that the search found. By default, as that of a file on its own. */
  default boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    return recognise(header) != Recognition.NONE;
  }

  /**
   * Tests a landmark that was found. A format overrides this if the test needs the bytes before it.
   *
   * @param start where the landmark's offset puts the start of the file
   * @return where the file really starts, or {@link #CHANCE}
   */
  default long confirm(Content whole, long start) throws IOException {
    return isEmbeddedFile(HeaderProbe.at(whole, start)) ? start : CHANCE;
  }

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
