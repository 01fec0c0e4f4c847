package dev.sigscan.internal.scan;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.TextEncodingFormat;
import dev.sigscan.internal.format.text.EncodedRuns;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Decodes the text encodings in the ranges of a content that no reader accounted for: first those
 * with a landmark, then bare runs of base64 and hex. It comes after the embedded files, since what
 * lies in one of those is decoded there.
 */
final class EncodedTextSearch {
  private static final int MOST_WAITING = 10_000;

  private record Waiting(TextEncodingFormat format, long landmark) {}

  private final Content content;
  private final Coverage coverage;
  private final Function<String, MemberSink> sinks;
  private final List<Waiting> waiting = new ArrayList<>(0);

  /** For each format, the position before which its landmarks have been dealt with. */
  private final Map<Format, Long> readUpTo = new HashMap<>();

  /**
   * Prepares a search.
   *
   * @param own the formats that have read the content from its start
   * @param sinks gives a sink for guesses, by the name of a format
   */
  EncodedTextSearch(
      Content content, Coverage coverage, List<Format> own, Function<String, MemberSink> sinks) {
    this.content = content;
    this.coverage = coverage;
    this.sinks = sinks;
    for (Format format : own) {
      if (format instanceof TextEncodingFormat inline) {
        readUpTo.put(format, inline.readsLaterOnes() ? content.size() : 1);
      }
    }
  }

  void note(TextEncodingFormat format, long landmark) throws IOException {
    waiting.add(new Waiting(format, landmark));
    if (waiting.size() == MOST_WAITING) {
      decodeWaiting();
    }
  }

  /** In a program, whose symbols are long too, only longer runs count. */
  void decodeAll(boolean program) throws IOException {
    decodeWaiting();
    long size = content.size();
    try (EncodedRuns runs = new EncodedRuns(content, program, sinks.apply("base64"))) {
      for (long at = coverage.skipCovered(0); at < size; at = coverage.nextGap(at, size)) {
        runs.search(at, coverage.endOfGap(at, size));
      }
      runs.finish();
    }
  }

  private void decodeWaiting() throws IOException {
    for (Waiting next : waiting) {
      TextEncodingFormat format = next.format();
      long landmark = next.landmark();
      if (landmark >= readUpTo.getOrDefault(format, 0L)
          && coverage.skipCovered(landmark) == landmark) {
        MemberSink sink = sinks.apply(format.name());
        sink.attempt("", () -> readUpTo.put(format, format.readAt(content, landmark, sink)));
      }
    }
    waiting.clear();
  }
}
