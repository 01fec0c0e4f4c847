package dev.sigscan.internal.scan;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.format.EmbeddedFiles;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.Unpacker;
import dev.sigscan.internal.format.Unpackers;
import dev.sigscan.internal.match.Match;
import dev.sigscan.internal.match.Results;
import dev.sigscan.internal.match.Subject;
import dev.sigscan.internal.normalize.ViewSink;
import dev.sigscan.internal.normalize.Views;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The scan of one content, which may be of several types at once: its bytes, views and members. */
final class Layer implements Results, ViewSink {
  private final Scan scan;
  private final Findings findings;
  private final Content content;
  private final Place place;
  private final List<FileType> types = new ArrayList<>();
  private final List<Match> matches = new ArrayList<>();
  private int matchedTargets;

  Layer(Scan scan, Content content, Place place) {
    this.scan = scan;
    this.findings = scan.findings();
    this.content = content;
    this.place = place;
  }

  void scan() throws IOException {
    FileType detected = scan.detector().detect(content);
    types.add(detected);
    if (detected == FileType.BINARY_DATA || detected == FileType.TEXT_ASCII) {
      // Other markers, such as a program's, mean a file embedded somewhere, which is found below.
      scan.matcher().markedTypes(content).stream()
          .filter(marked -> marked != FileType.MSEXE)
          .forEach(this::retyped);
    }
    scan.detector().alsoIn(detected, content).forEach(this::retyped);
    // Matching may add types.
    for (int i = 0; i < types.size() && !findings.isEnough(); i++) {
      scanAs(types.get(i), i == 0);
    }
    if (scan.options().unpack() && !place.searched && EmbeddedFiles.mayLieIn(detected)) {
      place.searched = true;
      new Members(scan, content, place, detected, true)
          .open((whole, sink) -> EmbeddedFiles.find(detected, whole, sink));
    }
  }

  private void scanAs(FileType type, boolean certain) throws IOException {
    int targets = (type.target().bit() | Target.ANY.bit() | Target.RAW.bit()) & ~matchedTargets;
    matchedTargets |= targets;
    if (place.embedded && type.target() == Target.ANY) {
      // Its bytes were matched with its container's, and where it ends is not known.
      targets = 0;
    } else if (place.embedded) {
      scan.budget().spendBytes(content.size());
    }
    if (targets != 0) {
      match(
          new Subject(content, type, targets, place.containers, place.path(scan.options().path())),
          Optional.empty());
    }
    if (!scan.options().unpack()) {
      return;
    }
    // As in ClamAV, text that turns out to hold HTML has only the views of HTML.
    if (!place.embedded && (type != FileType.TEXT_ASCII || !types.contains(FileType.HTML))) {
      Views.produce(type, content, this);
    }
    Unpacker unpacker = Unpackers.of(type);
    if (unpacker != null) {
      scan.budget().startClock();
      new Members(scan, content, place, type, certain).open(unpacker);
    }
  }

  /** Matches the signatures for the target of the container, which stands at {@code outer}. */
  void matchAsContainer(FileType type, Place outer) throws IOException {
    match(new Subject(content, type, type.target().bit(), outer.containers, ""), Optional.empty());
  }

  private void match(Subject subject, Optional<String> view) throws IOException {
    try {
      scan.matcher().match(subject, scan.options(), this);
    } catch (LimitException e) {
      findings.add(e.code(), String.valueOf(e.getMessage()), place);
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
    findings.addUndecided(signature, limit, place);
  }

  @Override
  public boolean wants(Target target) {
    return (scan.index().rules().targets() & (target.bit() | Target.ANY.bit())) != 0
        && !findings.isEnough();
  }

  @Override
  public Spool spool() {
    return scan.spool(place);
  }

  @Override
  public void view(String name, Set<Target> targets, Content view) throws IOException {
    int bits = targets.stream().mapToInt(Target::bit).sum() | Target.ANY.bit();
    match(new Subject(view, FileType.BINARY_DATA, bits, place.containers, ""), Optional.of(name));
  }

  @Override
  public boolean wantsEmbedded() {
    return !findings.isEnough();
  }

  @Override
  public void embedded(String name, FileType container, Content decoded) throws IOException {
    new Members(scan, content, place, container, true).content(Member.named(name), decoded);
  }
}
