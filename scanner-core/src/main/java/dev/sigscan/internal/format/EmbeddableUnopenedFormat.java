package dev.sigscan.internal.format;

import dev.sigscan.internal.filetype.FileType;

/**
 * A format that has no reader, and whose files are also searched for inside other content, such as
 * the data of an installer behind its program.
 */
public abstract class EmbeddableUnopenedFormat extends UnopenedFormat implements Embeddable {
  protected EmbeddableUnopenedFormat(String name, FileType type, Magic... magics) {
    super(name, type, magics);
  }

  /** One problem says all there is to say. */
  @Override
  public final boolean readsLaterOnes() {
    return true;
  }
}
