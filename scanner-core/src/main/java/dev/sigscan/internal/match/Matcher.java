package dev.sigscan.internal.match;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.index.Index;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Matches contents against one index. It holds scratch space, so it serves one thread at a time.
 */
public final class Matcher {
  private static final int CHUNK = 1 << 17;

  /** ClamAV looks this far for the markers that decide a type. */
  private static final int HEAD = 1024;

  private final Index index;
  private final RuleMatcher rules;
  private final RuleMatcher typeMarkers;
  private final HashMatcher hashes;

  public Matcher(Index index) {
    this(index, CHUNK);
  }

  Matcher(Index index, int chunk) {
    this.index = index;
    Window window = new Window(chunk);
    rules = new RuleMatcher(index, index.rules(), window);
    typeMarkers = new RuleMatcher(index, index.typeMarkers(), window);
    hashes = new HashMatcher(index, window);
  }

  /** Hands over each signature that matches. Those handed over before a failure stand. */
  public void match(Subject subject, ScanOptions options, Results results) throws IOException {
    hashes.match(subject, results);
    rules.match(subject, options, results);
  }

  /** Whether an allow list holds this very content. */
  public boolean isAllowed(Content content) throws IOException {
    return hashes.isAllowed(content);
  }

  /** The types whose markers, from the loaded type rules, lie in the content's head. */
  public List<FileType> markedTypes(Content content) throws IOException {
    List<FileType> types = new ArrayList<>(0);
    if (index.typeMarkers().targets() != 0) {
      Subject head = Subject.plain(Content.of(content.bytes(0, HEAD)));
      typeMarkers.match(
          head, ScanOptions.defaults(), match -> types.add(FileType.valueOf(match.signature())));
    }
    return types;
  }
}
