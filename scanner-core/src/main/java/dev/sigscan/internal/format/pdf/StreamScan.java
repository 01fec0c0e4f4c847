package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.pdf.StreamExtents.Ending;
import dev.sigscan.internal.format.pdf.StreamExtents.Extent;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Has one PDF stream scanned in every way that some viewer decodes it. The first way is the member,
 * and the others are guesses. The stream is damaged only if none of them succeeds.
 */
final class StreamScan {
  /** Takes the decoded data of an object stream. */
  interface ObjectReader {
    void read(Content decoded) throws IOException;
  }

  private final Content file;
  private final PdfSource source;
  private final PdfStream stream;
  private final Member member;
  private final ObjectReader objectReader;
  private MemberSink sink;
  private boolean first = true;
  private boolean finished;
  private @Nullable String fault;

  StreamScan(
      Content file,
      PdfSource source,
      PdfStream stream,
      Member member,
      ObjectReader objectReader,
      MemberSink sink) {
    this.file = file;
    this.source = source;
    this.stream = stream;
    this.member = member;
    this.objectReader = objectReader;
    this.sink = sink;
  }

  void run(List<Extent> extents, Collection<PdfCipher> ciphers, List<FilterChain> chains)
      throws IOException {
    MemberSink owner = sink;
    boolean alone = extents.size() * ciphers.size() * chains.size() == 1;
    for (Extent extent : extents) {
      for (PdfCipher cipher : ciphers) {
        for (FilterChain chain : chains) {
          if (chain.isRaw() && cipher.equals(PdfCipher.NONE)) {
            raw(extent);
          } else {
            decoded(extent, cipher, chain, alone);
          }
          first = false;
          sink = sink.guessing();
        }
      }
    }
    if (fault != null && !finished) {
      owner.problem(ProblemCode.DAMAGED, stream.header().name() + ": " + fault);
    }
  }

  /** Bytes that are not given here are searched with the rest of the file. */
  private void raw(Extent extent) throws IOException {
    Content data = file.slice(extent.start(), extent.end() - extent.start());
    if (extent.ending() == Ending.MISSING) {
      noteFault("the stream has no end");
    } else if (first && data.size() > 0) {
      source.spend(data.size());
      sink.content(member, data);
      if (extent.ending() == Ending.STATED) {
        sink.understood(stream.keyword(), extent.end());
      }
    }
    if (stream.holdsObjects()) {
      source.spend(data.size());
      objectReader.read(data);
    }
  }

  private void decoded(Extent extent, PdfCipher cipher, FilterChain chain, boolean alone)
      throws IOException {
    // An "endstream" that starts a line lies up to two bytes after the end.
    boolean mayGoOn = extent.furthest() > extent.end() + 2;
    boolean lenient = !alone || mayGoOn;
    StreamReading reading = read(extent.start(), extent.end(), cipher, chain, lenient);
    DamageException damage = reading.fault();
    if (damage != null && lenient) {
      noteFault(String.valueOf(damage.getMessage()));
    } else if (damage == null && !reading.isFinished() && extent.ending() == Ending.MISSING) {
      noteFault("the stream has no end");
    }
    if (mayGoOn && !reading.isFinished() && (damage != null || extent.ending() != Ending.STATED)) {
      sink = sink.guessing();
      read(extent.start(), extent.furthest(), cipher, chain, true);
    }
  }

  private StreamReading read(
      long start, long end, PdfCipher cipher, FilterChain chain, boolean lenient)
      throws IOException {
    try (Spool copy = stream.holdsObjects() ? sink.spool() : null;
        StreamReading reading =
            new StreamReading(
                file.slice(start, end - start),
                stream.header(),
                cipher,
                chain,
                lenient,
                copy,
                sink)) {
      if (end > start) {
        sink.stream(member, () -> reading);
      }
      source.spend(reading.consumed());
      if (reading.isFinished()) {
        finished = true;
        sink.understood(stream.keyword(), start + reading.consumed());
      }
      if (copy != null) {
        objectReader.read(copy.content());
      }
      return reading;
    }
  }

  private void noteFault(String message) {
    fault = first ? message : fault;
  }
}
