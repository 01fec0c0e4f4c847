package dev.sigscan.internal.scan;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Unpacker;
import dev.sigscan.internal.match.Match;
import dev.sigscan.internal.match.Span;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import dev.sigscan.internal.signature.MemberRule;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one unpacker, scans what it gives, and keeps its failures from going further. */
final class Members implements MemberSink {
  private static final int BUFFER = 1 << 15;

  private final Scan scan;
  private final Budget budget;
  private final Content container;
  private final Place place;
  private final boolean certain;
  private FileType type;
  private long position;
  private byte[] buffer = new byte[0];

  /** A failure of the scan itself, as opposed to one of the container's. */
  private @Nullable IOException fatal;

  /** If the type is not {@code certain}, damage is no problem: the content was something else. */
  Members(Scan scan, Content container, Place place, FileType type, boolean certain) {
    this.scan = scan;
    this.budget = scan.budget();
    this.container = container;
    this.place = place;
    this.type = type;
    this.certain = certain;
  }

  void open(Unpacker unpacker) throws IOException {
    if (scan.findings().isEnough()) {
      return;
    }
    try {
      unpacker.unpack(budget.guard(container), this);
    } catch (IOException
        | RuntimeException
        | StackOverflowError
        | OutOfMemoryError
        | LinkageError
        | AssertionError e) {
      checkpoint();
      failed(e, place);
    }
    if (fatal != null) {
      throw fatal;
    }
  }

  @Override
  public boolean stream(Member member, Source source) throws IOException {
    return read(member, out -> transfer(source, out), false);
  }

  @Override
  public boolean written(Member member, Producer producer) throws IOException {
    return read(member, producer, false);
  }

  @Override
  public boolean macro(Member member, Source source) throws IOException {
    return read(member, out -> transfer(source, out), true);
  }

  private boolean read(Member member, Producer producer, boolean macro) throws IOException {
    budget.spendMember();
    Place inner = place.inside(type, member.name());
    try (Spool spool = scan.spool(place)) {
      Throwable failure = collect(producer, new Metered(spool));
      describe(member, spool.size(), false, inner);
      if (macro && spool.size() > 0) {
        new Layer(scan, spool.content(), inner).matchAsContainer(type, place);
      }
      scanInner(spool.content(), inner);
      if (failure != null) {
        checkpoint();
        failed(failure, inner);
      }
      return failure == null;
    }
  }

  private void transfer(Source source, OutputStream out) throws IOException {
    buffer = buffer.length > 0 ? buffer : new byte[BUFFER];
    InputStream in = source.open();
    for (int read; (read = in.read(buffer)) >= 0; ) {
      out.write(buffer, 0, read);
    }
  }

  private static @Nullable Throwable collect(Producer producer, OutputStream out) {
    try {
      producer.writeTo(out);
      return null;
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      return e;
    }
  }

  /** Writes to a spool at the budget's expense. */
  private final class Metered extends OutputStream {
    private final Spool spool;

    Metered(Spool spool) {
      this.spool = spool;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        spool.write(bytes, offset, length);
      } catch (IOException e) {
        fatal = e;
        throw e;
      }
      budget.spendBytes(length);
    }
  }

  @Override
  public void content(Member member, Content content) throws IOException {
    budget.spendMember();
    budget.spendBytes(content.size());
    Place inner = place.inside(type, member.name());
    describe(member, content.size(), false, inner);
    scanInner(content, inner);
  }

  @Override
  public void embedded(Member member, Content range, boolean sure) throws IOException {
    budget.spendMember();
    scanInner(range, place.range(type, member.name(), sure));
  }

  @Override
  public void unreadable(Member member, ProblemCode code, String message) throws IOException {
    budget.spendMember();
    Place inner = place.inside(type, member.name());
    describe(member, 0, code == ProblemCode.ENCRYPTED, inner);
    problem(code, message, inner);
  }

  @Override
  public void problem(ProblemCode code, String message) {
    problem(code, message, place);
  }

  @Override
  public void containerIs(FileType exact) {
    type = exact;
  }

  @Override
  public Spool spool() {
    return scan.spool(place);
  }

  @Override
  public void checkpoint() throws IOException {
    if (fatal != null) {
      throw fatal;
    }
    budget.check();
  }

  private void scanInner(Content content, Place inner) throws IOException {
    try {
      if (content.size() > 0) {
        scan.scan(content, inner);
      }
      if (scan.findings().isEnough()) {
        throw new Findings.Enough();
      }
    } catch (IOException e) {
      fatal = e;
      throw e;
    }
  }

  /** Matches the signatures on what containers say of their members. */
  private void describe(Member member, long actualSize, boolean encrypted, Place inner)
      throws IOException {
    long size = member.size() != Member.UNKNOWN ? member.size() : actualSize;
    long packed = member.packedSize() != Member.UNKNOWN ? member.packedSize() : size;
    MemberRule.Facts facts =
        new MemberRule.Facts(
            type,
            container.size(),
            member.name(),
            packed,
            size,
            encrypted,
            ++position,
            member.crc());
    for (MemberRule rule : scan.index().memberRules()) {
      try {
        if (!scan.index().ignored().contains(rule.name()) && rule.matches(facts)) {
          scan.findings()
              .add(List.of(Match.once(rule.name(), new Span(0, 0))), inner, Optional.empty());
        }
      } catch (LimitException e) {
        scan.findings().addUndecided(rule.name(), e, inner);
      }
    }
  }

  private void failed(Throwable failure, Place where) {
    if (failure instanceof LimitException limit) {
      problem(limit.code(), String.valueOf(limit.getMessage()), where);
    } else if (failure instanceof OutOfMemoryError) {
      problem(ProblemCode.MEMORY_LIMIT, "unpacking needs more memory than there is", where);
    } else if (failure instanceof LinkageError) {
      problem(ProblemCode.UNSUPPORTED, "the reader for this format cannot run: " + failure, where);
    } else if (failure instanceof EOFException) {
      problem(ProblemCode.DAMAGED, "the data is cut short", where);
    } else {
      problem(
          ProblemCode.DAMAGED,
          failure.getMessage() != null ? failure.getMessage() : failure.toString(),
          where);
    }
  }

  private void problem(ProblemCode code, String message, Place where) {
    boolean chance = !certain || place.doubtful;
    if (!chance || !(code == ProblemCode.DAMAGED || code == ProblemCode.UNSUPPORTED)) {
      scan.findings().add(code, message, where);
    }
  }
}
