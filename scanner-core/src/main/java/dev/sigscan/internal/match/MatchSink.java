package dev.sigscan.internal.match;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.report.LimitException;

/** Takes what matching finds in one content. */
public interface MatchSink {
  void matched(Match match);

  /** A rule asks for the content to be treated as this type too. */
  default void retyped(FileType type) {}

  /** A limit left it open whether a signature matches. Unless this is handled, matching ends. */
  default void undecided(String signature, LimitException limit) throws LimitException {
    throw limit;
  }
}
