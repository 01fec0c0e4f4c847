package dev.sigscan.internal.format;

import dev.sigscan.internal.automaton.AtomFilter;
import dev.sigscan.internal.automaton.Automaton;
import dev.sigscan.internal.automaton.FilteredSearch;
import dev.sigscan.internal.automaton.Marks;
import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Searches for the landmarks of all {@link Embeddable} formats in one pass. */
public final class Landmarks {
  private static final int CHUNK = 1 << 16;

  private record Landmark(Embeddable format, Magic magic) {}

  private static final List<Landmark> ALL = landmarks();
  private static final List<byte[]> MAGICS =
      ALL.stream().map(mark -> mark.magic().bytes()).toList();
  private static final int OVERLAP =
      MAGICS.stream().mapToInt(magic -> magic.length).max().orElse(0);
  private static final Automaton AUTOMATON = new Automaton(MAGICS, false);
  private static final AtomFilter FILTER = AtomFilter.of(MAGICS);
  private static final ThreadLocal<Landmarks> SCRATCH = ThreadLocal.withInitial(Landmarks::new);

  private final FilteredSearch search = new FilteredSearch();
  private final Marks marks = new Marks(MAGICS.size());
  private final byte[] buffer = new byte[CHUNK + OVERLAP + AtomFilter.PADDING];

  /**
   * An embedded file.
   *
   * @param start where it starts
   * @param landmark where its magic was found
   */
  public record Found(Embeddable format, long start, long landmark) {}

  /** Takes each find, and must not search again. */
  public interface Visitor {
    void accept(Found found) throws IOException;
  }

  private Landmarks() {}

  private static List<Landmark> landmarks() {
    List<Landmark> all = new ArrayList<>();
    for (Format format : Formats.ALL) {
      if (format instanceof Embeddable embeddable) {
        embeddable.landmarks().forEach(magic -> all.add(new Landmark(embeddable, magic)));
      }
    }
    return all;
  }

  /** Visits the confirmed files whose landmarks begin in a range. */
  public static void in(Content content, long from, long to, Visitor visitor) throws IOException {
    for (long base = from; base < to; base += CHUNK) {
      for (Found magic : SCRATCH.get().magicsIn(content, base, (int) Math.min(CHUNK, to - base))) {
        long start =
            magic.start() < 0 ? Embeddable.CHANCE : magic.format().confirm(content, magic.start());
        if (start >= 0) {
          visitor.accept(new Found(magic.format(), start, magic.landmark()));
        }
      }
    }
  }

  private List<Found> magicsIn(Content content, long base, int span) throws IOException {
    int length = (int) Math.min(span + OVERLAP, content.size() - base);
    content.read(base, buffer, 0, length);
    List<Found> magics = new ArrayList<>(0);
    Automaton.Sink sink =
        (number, end) -> {
          Landmark mark = ALL.get(number);
          long at = end - MAGICS.get(number).length;
          if (at < span) {
            magics.add(new Found(mark.format(), base + at - mark.magic().offset(), base + at));
          }
          return true;
        };
    search.search(
        FILTER, List.of(new FilteredSearch.Walk(AUTOMATON, marks, sink)), buffer, 0, length);
    return magics;
  }
}
