package dev.sigscan.internal.scan;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.match.Match;
import dev.sigscan.internal.match.Matcher;
import dev.sigscan.internal.match.Results;
import dev.sigscan.internal.match.Subject;
import dev.sigscan.internal.normalize.ViewSink;
import dev.sigscan.internal.normalize.Views;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.report.ScanProblem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One scan of a content, and of the views and members in it. */
final class Scan {
  private static final int MAX_DEPTH = 32;

  private final Index index;
  private final TypeDetector detector;
  private final Matcher matcher;
  private final ScanOptions options;
  private final Findings findings;

  Scan(
      Index index, TypeDetector detector, Matcher matcher, ScanOptions options, Findings findings) {
    this.index = index;
    this.detector = detector;
    this.matcher = matcher;
    this.options = options;
    this.findings = findings;
  }

  void scan(Content content, Place place) throws IOException {
    if (place.member().size() > MAX_DEPTH) {
      findings.add(ScanProblem.of(ProblemCode.MEMORY_LIMIT, "nested too deeply"), place);
    } else if (!findings.isEnough() && !matcher.isAllowed(content)) {
      new Layer(content, place).scan();
    }
  }

  /** One content, which may be of several types at once. */
  private final class Layer implements Results, ViewSink {
    private final Content content;
    private final Place place;
    private final List<FileType> types = new ArrayList<>();
    private final List<Match> matches = new ArrayList<>();
    private int matchedTargets;

    Layer(Content content, Place place) {
      this.content = content;
      this.place = place;
    }

    void scan() throws IOException {
      FileType detected = detector.detect(content);
      types.add(detected);
      if (detected == FileType.BINARY_DATA || detected == FileType.TEXT_ASCII) {
        // The marker of a program means one embedded somewhere, not that all of this is one.
        matcher.markedTypes(content).stream()
            .filter(marked -> marked != FileType.MSEXE)
            .forEach(this::retyped);
      }
      detector.alsoIn(detected, content).forEach(this::retyped);
      // Matching may add types.
      for (int i = 0; i < types.size() && !findings.isEnough(); i++) {
        FileType type = types.get(i);
        int targets = (type.target().bit() | Target.ANY.bit()) & ~matchedTargets;
        matchedTargets |= targets;
        if (targets != 0) {
          match(new Subject(content, type, targets, place.containers()), Optional.empty());
        }
        // As in ClamAV, text that turns out to hold HTML has only the views of HTML.
        boolean superseded = type == FileType.TEXT_ASCII && types.contains(FileType.HTML);
        if (options.unpack() && !superseded) {
          Views.produce(type, content, this);
        }
      }
    }

    private void match(Subject subject, Optional<String> view) throws IOException {
      try {
        matcher.match(subject, options.mode(), this);
      } finally {
        findings.add(matches, place, view);
        matches.clear();
      }
    }

    @Override
    public void matched(Match match) {
      matches.add(match);
    }

    @Override
    public void retyped(FileType further) {
      if (!types.contains(further)) {
        types.add(further);
      }
    }

    @Override
    public void undecided(String signature, LimitException limit) {
      findings.add(
          ScanProblem.of(limit.code(), signature + " was not decided: " + limit.getMessage()),
          place);
    }

    @Override
    public boolean wants(Target target) {
      return (index.rules().targets() & (target.bit() | Target.ANY.bit())) != 0
          && !findings.isEnough();
    }

    @Override
    public Spool spool() {
      return new Spool(options.spoolFolder(), Spool.USUAL_MEMORY);
    }

    @Override
    public void view(String name, Set<Target> targets, Content view) throws IOException {
      int bits = targets.stream().mapToInt(Target::bit).sum() | Target.ANY.bit();
      match(new Subject(view, FileType.BINARY_DATA, bits, place.containers()), Optional.of(name));
    }

    @Override
    public boolean wantsEmbedded() {
      return !findings.isEnough();
    }

    @Override
    public void embedded(String name, FileType container, Content embedded) throws IOException {
      Scan.this.scan(embedded, place.inside(container, name));
    }
  }
}
