package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import java.io.IOException;
import java.util.List;

/**
 * A format that encodes files as text, such as uuencode, and so can stand anywhere in other text.
 * It is not cut out as a file of its own: what it decodes are members of the text around it.
 */
public abstract class TextEncodingFormat extends Format {
  protected TextEncodingFormat(String name, FileType type, Magic... magics) {
    super(name, type, magics);
  }

  /** What to search for: four characters or more, in lower case, which match in either case. */
  public abstract List<String> landmarks();

  /**
   * Tests a landmark, and decodes what it begins.
   *
   * @return the position before which later landmarks need no look
   */
  public abstract long readAt(Content whole, long landmark, MemberSink sink) throws IOException;

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    readAt(content, 0, sink);
  }

  /** Whether {@link #read} goes on to all the landmarks of a content. */
  public boolean readsLaterOnes() {
    return false;
  }
}
