package dev.sigscan.internal.scan;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.TextEncodingFormat;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.registry.EmbeddedMagicSearch;
import dev.sigscan.internal.format.registry.EmbeddedMagicSearch.EmbeddedFile;
import dev.sigscan.internal.format.registry.FormatRegistry;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * Searches the ranges of a content that no reader accounted for. A file found there is read at
 * once, and what its reader understands is not searched again, so the work stays linear.
 */
final class EmbeddedFileSearch {
  private static final int MAX_FILES = 100_000;

  private final Content content;
  private final Coverage coverage;
  private final MemberScanner members;
  private final EncodedTextSearch inline;
  private final List<EmbeddedFile> files = new ArrayList<>(0);
  private final Map<Embeddable, NavigableSet<Long>> starts = new HashMap<>();

  /** Where a reader has begun, with the formats that it serves. */
  private final Set<Long> opened = new HashSet<>();

  /** For the formats that read all later files of their kind, the earliest start so far. */
  private final Map<Embeddable, Long> readFrom = new HashMap<>();

  /** The content's own formats have read it from its start. */
  EmbeddedFileSearch(
      Content content,
      Coverage coverage,
      List<Format> own,
      MemberScanner members,
      EncodedTextSearch inline) {
    this.content = content;
    this.inline = inline;
    this.coverage = coverage;
    this.members = members;
    opened.add(0L);
    own.forEach(format -> noteReading(format, 0));
  }

  void search() throws IOException {
    long size = content.size();
    for (long at = coverage.skipCovered(0); at < size; at = coverage.nextGap(at, size)) {
      EmbeddedMagicSearch.in(content, at, coverage.endOfGap(at, size), this::note, inline::note);
    }
    files.sort(Comparator.comparingLong(EmbeddedFile::start));
    long done = 0;
    for (EmbeddedFile file : files) {
      done = probeGaps(done, file.start());
      open(file);
    }
    probeGaps(done, size);
  }

  private void note(EmbeddedFile file) throws LimitException {
    if (file.start() == 0 || isReadAlready(file)) {
      return;
    }
    NavigableSet<Long> ofItsKind = starts.computeIfAbsent(file.format(), kind -> new TreeSet<>());
    boolean redundant = file.format().readsLaterOnes() && ofItsKind.floor(file.start()) != null;
    if (!redundant && ofItsKind.add(file.start())) {
      files.add(file);
    }
    if (files.size() > MAX_FILES) {
      throw new LimitException(
          ProblemCode.MEMBER_LIMIT, "more than " + MAX_FILES + " embedded files");
    }
  }

  /**
   * Whatever follows an understood range may be a file of any format, as when archives are joined.
   *
   * @return the position up to which gaps have been probed
   */
  private long probeGaps(long after, long before) throws IOException {
    long done = after;
    for (long gap; (gap = coverage.nextGap(done, content.size())) < before; done = gap) {
      long end = coverage.endOfGap(gap, content.size());
      ContentCursor padding = new ContentCursor(content.slice(gap, end - gap));
      padding.skipZeros();
      long start = gap + padding.position();
      if (end - start >= Coverage.SMALLEST_GAP && !isLandmarked(start)) {
        Content rest = content.slice(start, end - start);
        if (isFile(rest) && opened.add(start)) {
          members.embedded(start, rest);
        }
      }
    }
    return done;
  }

  /** Inline formats are found by their own search, and are not carved out. */
  private static boolean isFile(Content range) throws IOException {
    return FormatRegistry.recognise(new HeaderProbe(range)).stream()
        .anyMatch(claim -> !(claim.format() instanceof TextEncodingFormat));
  }

  private boolean isLandmarked(long start) {
    return starts.values().stream().anyMatch(ofOneKind -> ofOneKind.contains(start));
  }

  private void open(EmbeddedFile file) throws IOException {
    boolean covered = coverage.skipCovered(file.landmark()) > file.landmark();
    if (covered || isReadAlready(file) || !opened.add(file.start())) {
      return;
    }
    Content rest = content.from(file.start());
    NavigableSet<Long> ofItsKind = Objects.requireNonNull(starts.get(file.format()));
    long length =
        file.format()
            .length(
                rest,
                from -> {
                  Long next = ofItsKind.ceiling(file.start() + Math.max(1, from));
                  return next == null ? rest.size() : next - file.start();
                });
    if (length > 0) {
      members.embedded(file.start(), rest.slice(0, length));
    }
  }

  private void noteReading(Format format, long start) {
    if (format instanceof Embeddable embeddable && embeddable.readsLaterOnes()) {
      readFrom.put(embeddable, start);
    }
  }

  private boolean isReadAlready(EmbeddedFile file) {
    return readFrom.getOrDefault(file.format(), Long.MAX_VALUE) <= file.start();
  }
}
