package dev.sigscan.internal.format;

import dev.sigscan.internal.automaton.AtomFilter;
import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.automaton.FilteredSearch;
import dev.sigscan.internal.automaton.Marks;
import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Searches a content for all landmarks in one pass. */
final class Landmarks {
  private static final int CHUNK = 1 << 16;
  private static final int OVERLAP = 16;
  private static final List<Landmark> OWNERS =
      Arrays.stream(Landmark.values())
          .flatMap(mark -> mark.magics().stream().map(magic -> mark))
          .toList();
  private static final List<byte[]> MAGICS =
      Arrays.stream(Landmark.values()).flatMap(mark -> mark.magics().stream()).toList();
  private static final Automaton AUTOMATON = new Automaton(MAGICS, false);
  private static final AtomFilter FILTER = AtomFilter.of(MAGICS);
  private static final ThreadLocal<Landmarks> SCRATCH = ThreadLocal.withInitial(Landmarks::new);

  private final FilteredSearch search = new FilteredSearch();
  private final Marks marks = new Marks(MAGICS.size());
  private final byte[] buffer = new byte[CHUNK + OVERLAP + AtomFilter.PADDING];

  record Found(Landmark landmark, long start) {}

  /** Takes each find, and must not search again. */
  interface Visitor {
    void accept(Found found) throws IOException;
  }

  /** Visits the sound landmarks in order, except that of the content's own start. */
  static void in(Content content, Visitor visitor) throws IOException {
    for (long base = 0; base < content.size(); base += CHUNK) {
      for (Found magic : SCRATCH.get().magicsInChunk(content, base)) {
        long start = magic.landmark().startOfFile(content, magic.start());
        if (start > 0) {
          visitor.accept(new Found(magic.landmark(), start));
        }
      }
    }
  }

  private List<Found> magicsInChunk(Content content, long base) throws IOException {
    int length = (int) Math.min(CHUNK + OVERLAP, content.size() - base);
    content.read(base, buffer, 0, length);
    List<Found> magics = new ArrayList<>(0);
    Automaton.Sink sink =
        (magic, end) -> {
          long start = end - MAGICS.get(magic).length;
          if (start < CHUNK) {
            magics.add(new Found(OWNERS.get(magic), base + start));
          }
          return true;
        };
    search.search(
        FILTER, List.of(new FilteredSearch.Walk(AUTOMATON, marks, sink)), buffer, 0, length);
    return magics;
  }
}
