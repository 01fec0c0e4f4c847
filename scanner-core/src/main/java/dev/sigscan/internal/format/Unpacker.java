package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import java.io.IOException;

/** Opens one format. It keeps no state between calls. */
@FunctionalInterface
public interface Unpacker {
  /**
   * Gives every member to the sink, and tells it of whatever cannot be read. Anything thrown marks
   * the container as damaged from there on.
   */
  void unpack(Content content, MemberSink sink) throws IOException;
}
