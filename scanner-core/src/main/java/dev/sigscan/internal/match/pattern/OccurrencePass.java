package dev.sigscan.internal.match.pattern;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.automaton.VisitedMarks;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.AtomTable;
import dev.sigscan.internal.index.gate.Fragment;
import dev.sigscan.internal.index.gate.FragmentChain;
import dev.sigscan.internal.prefilter.FilteredSearch;
import dev.sigscan.internal.prefilter.Prefilter;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds every occurrence of a few patterns, in one pass and in linear time.
 *
 * <p>It reads the chunks from last to first. For each fragment it keeps the starts from which the
 * rest of the pattern is known to match, as far as the gap before it can still reach them. A start
 * of the first fragment is then an occurrence the moment it is met. Going forward, every start
 * would have to be held until its end turned up.
 */
final class OccurrencePass {
  /** Starts held for one gap; only a gap of megabytes over dense matches gets near it. */
  private static final int MAX_REACHABLE = 1 << 21;

  private final TypedContent input;
  private final ChunkBuffer buffer;
  private final FragmentVerifier verifier;
  private final List<Track> tracks = new ArrayList<>();
  private final Map<Fragment, Integer> fragmentNumbers = new LinkedHashMap<>();

  /** For each fragment, where in the buffer its atoms say that it may start. */
  private final List<BitSet> candidates = new ArrayList<>();

  private final BitSet probes = new BitSet();
  private int longestFragment;

  OccurrencePass(TypedContent input, ChunkBuffer buffer, FragmentVerifier verifier) {
    this.input = input;
    this.buffer = buffer;
    this.verifier = verifier;
  }

  /** Asks for a pattern; {@link #run} fills in {@code occurrences}. */
  void add(Pattern pattern, Occurrences occurrences) throws IOException {
    tracks.add(new Track(pattern, occurrences));
  }

  void run() throws IOException {
    if (tracks.isEmpty()) {
      return;
    }

    AtomTable.Builder chosen = new AtomTable.Builder();
    fragmentNumbers.forEach((fragment, number) -> chosen.add(number, buffer.cache.atoms(fragment)));
    AtomTable atoms = chosen.build();
    Prefilter.Builder all = new Prefilter.Builder();
    atoms.forEach(fragment -> true, all::add);
    Prefilter filter = all.build();
    List<FilteredSearch.AutomatonRun> runs =
        List.of(
            new FilteredSearch.AutomatonRun(
                atoms.automaton(),
                new VisitedMarks(atoms.size()),
                (atom, end) -> note(atoms, atom, (int) end)));
    Content content = input.content();
    int chunk = buffer.chunkFor(longestFragment);
    for (long start = (content.size() - 1) / chunk * chunk; start >= 0; start -= chunk) {
      if (isWanted(start, start + chunk)) {
        buffer.load(content, start, chunk, longestFragment);
        candidates.forEach(BitSet::clear);
        buffer.search(filter, atoms.longestLead(), runs);
        for (Track track : tracks) {
          track.readChunk();
        }
      }
    }
  }

  private boolean isWanted(long from, long to) {
    return tracks.stream().anyMatch(track -> track.starts.from() < to && from < track.lastEnd);
  }

  private boolean note(AtomTable atoms, int atom, int end) {
    int from = Math.max(buffer.from, end - atoms.maxLead(atom));
    int to = Math.min(buffer.to, end - atoms.minLead(atom) + 1);
    if (from < to) {
      candidates.get(atoms.fragmentOf(atom)).set(from, to);
    }
    return true;
  }

  private BitSet candidatesOf(Fragment fragment) {
    Integer known = fragmentNumbers.putIfAbsent(fragment, candidates.size());
    if (known == null) {
      candidates.add(new BitSet(0));
    }
    return candidates.get(known != null ? known : candidates.size() - 1);
  }

  /** One pattern's progress. */
  private final class Track {
    private final FragmentChain chain;
    private final Offset offset;
    private final Occurrences occurrences;
    private final Span starts;
    private final long lastEnd;
    private final boolean probed;
    private final List<BitSet> candidatesByStage = new ArrayList<>();

    /** For each gap, the matches of all that follows it. */
    private final List<SpanQueue> reachable = new ArrayList<>();

    Track(Pattern pattern, Occurrences occurrences) throws IOException {
      this.occurrences = occurrences;
      chain = buffer.cache.chain(pattern);
      offset = pattern.offset();
      starts = input.starts(offset);
      lastEnd = starts.to() + Element.maxLengthOf(pattern.elements());
      probed = offset.isNarrow();
      for (Fragment fragment : chain.fragments()) {
        candidatesByStage.add(
            probed && candidatesByStage.isEmpty() ? probes : candidatesOf(fragment));
        longestFragment = Math.max(longestFragment, fragment.maxLength());
      }
      chain.gaps().forEach(gap -> reachable.add(new SpanQueue()));
    }

    void readChunk() throws IOException {
      int last = reachable.size();
      for (int stage = last;
          stage >= 0 && (stage == last || reachable.get(stage).size() > 0);
          stage--) {
        readStage(stage);
        if (stage < last) {
          forgetUnreachable(stage);
        }
      }
    }

    private void readStage(int stage) throws IOException {
      int from = stage == 0 ? buffer.clamp(starts.from()) : buffer.from;
      int to = stage == 0 ? buffer.clamp(starts.to()) : buffer.to;
      if (stage == 0 && probed) {
        probes.clear();
        probes.set(from, to);
      }
      BitSet possible = candidatesByStage.get(stage);
      Fragment fragment = chain.fragments().get(stage);
      for (int at = possible.previousSetBit(to - 1);
          at >= from;
          at = possible.previousSetBit(at - 1)) {
        long start = buffer.base + at;
        long end = verifier.matches(fragment, at) ? endOfPattern(stage, start) : -1;
        if (end >= 0 && stage > 0) {
          reachable.get(stage - 1).add(start, end);
        } else if (end >= 0 && input.allowsStart(offset, start)) {
          occurrences.add(start, end);
        }
      }
    }

    /** Where the pattern ends if the fragment just verified is part of a match; otherwise -1. */
    private long endOfPattern(int stage, long start) {
      if (stage == reachable.size()) {
        return start + verifier.nextLength(0);
      }
      Element.Gap gap = chain.gaps().get(stage);
      SpanQueue rest = reachable.get(stage);
      for (int length = verifier.nextLength(0);
          length >= 0;
          length = verifier.nextLength(length + 1)) {
        int next = rest.nearest(start + length + gap.minLength());
        if (next >= 0 && rest.from(next) - start - length <= gap.maxLength()) {
          return rest.to(next);
        }
      }
      return -1;
    }

    /**
     * Earlier chunks ask only for the nearest start past a point, which lies before this horizon.
     */
    private void forgetUnreachable(int stage) throws LimitException {
      long horizon =
          buffer.base
              + buffer.from
              + chain.fragments().get(stage).maxLength()
              + chain.gaps().get(stage).minLength();
      SpanQueue rest = reachable.get(stage);
      rest.dropOldest(Math.max(0, rest.nearest(horizon)));
      if (rest.size() > MAX_REACHABLE) {
        throw new LimitException(
            ProblemCode.MEMORY_LIMIT,
            "a pattern's gap spans more than " + MAX_REACHABLE + " partial matches");
      }
    }
  }
}
