package dev.sigscan.internal.format;

import dev.sigscan.internal.filetype.FileType;

/** An {@link Unopened} format that is also looked for inside other content, by its magics. */
public abstract class EmbeddableUnopened extends Unopened implements Embeddable {
  protected EmbeddableUnopened(String name, FileType type, Magic... magics) {
    super(name, type, magics);
  }

  /** One problem says all there is to say. */
  @Override
  public final boolean readsLaterOnes() {
    return true;
  }
}
