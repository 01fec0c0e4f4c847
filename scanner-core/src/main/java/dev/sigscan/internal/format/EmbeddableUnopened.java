package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import java.io.IOException;
import java.util.List;

/** An {@link Unopened} format that is also looked for inside other content, by its magics. */
public abstract class EmbeddableUnopened extends Unopened implements Embeddable {
  protected EmbeddableUnopened(String name, FileType type, Magic... magics) {
    super(name, type, magics);
  }

  @Override
  public List<Magic> landmarks() {
    return magics();
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe probe = Probe.at(whole, start);
    return hasSoundHeader(probe) && isSoundInside(probe) ? start : CHANCE;
  }

  /** What is asked of an embedded file beyond a sound header, since every position may be one. */
  protected boolean isSoundInside(Probe probe) throws IOException {
    return true;
  }

  /** One problem says all there is to say. */
  @Override
  public final boolean readsLaterOnes() {
    return true;
  }
}
