package dev.sigscan.internal.format.pdf;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.pdf.PdfStreamLocator.EndFoundBy;
import dev.sigscan.internal.format.pdf.PdfStreamLocator.StreamExtent;
import dev.sigscan.internal.format.pdf.filter.FilterChain;
import dev.sigscan.internal.format.pdf.syntax.PdfSource;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Has one PDF stream scanned in every way that some viewer decodes it. The first way is the member,
 * and the others are guesses. The stream is damaged only if none of them succeeds.
 */
final class PdfStreamExtractor {
  /** Takes the decoded data of an object stream. */
  interface ObjectReader {
    void read(Content decoded) throws IOException;
  }

  private final Content file;
  private final PdfSource source;
  private final PdfStream stream;
  private final MemberInfo member;
  private final ObjectReader objectReader;
  private MemberSink sink;
  private boolean first = true;
  private boolean finished;
  private @Nullable String fault;

  PdfStreamExtractor(
      Content file,
      PdfSource source,
      PdfStream stream,
      MemberInfo member,
      ObjectReader objectReader,
      MemberSink sink) {
    this.file = file;
    this.source = source;
    this.stream = stream;
    this.member = member;
    this.objectReader = objectReader;
    this.sink = sink;
  }

  void run(List<StreamExtent> extents, Collection<PdfCipher> ciphers, List<FilterChain> chains)
      throws IOException {
    MemberSink owner = sink;
    boolean alone = extents.size() * ciphers.size() * chains.size() == 1;
    for (StreamExtent extent : extents) {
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
  private void raw(StreamExtent extent) throws IOException {
    Content data = file.slice(extent.start(), extent.end() - extent.start());
    if (extent.ending() == EndFoundBy.MISSING) {
      noteFault("the stream has no end");
    } else if (first && data.size() > 0) {
      source.spend(data.size());
      sink.content(member, data);
      if (extent.ending() == EndFoundBy.STATED) {
        sink.understood(stream.keyword(), extent.end());
      }
    }
    if (stream.holdsObjects()) {
      source.spend(data.size());
      objectReader.read(data);
    }
  }

  private void decoded(StreamExtent extent, PdfCipher cipher, FilterChain chain, boolean alone)
      throws IOException {
    // An "endstream" that starts a line lies up to two bytes after the end.
    boolean mayGoOn = extent.furthest() > extent.end() + 2;
    boolean lenient = !alone || mayGoOn;
    DecodedPdfStream reading = read(extent.start(), extent.end(), cipher, chain, lenient);
    DamageException damage = reading.fault();
    if (damage != null && lenient) {
      noteFault(String.valueOf(damage.getMessage()));
    } else if (damage == null && !reading.isFinished() && extent.ending() == EndFoundBy.MISSING) {
      noteFault("the stream has no end");
    }
    if (mayGoOn
        && !reading.isFinished()
        && (damage != null || extent.ending() != EndFoundBy.STATED)) {
      sink = sink.guessing();
      read(extent.start(), extent.furthest(), cipher, chain, true);
    }
  }

  private DecodedPdfStream read(
      long start, long end, PdfCipher cipher, FilterChain chain, boolean lenient)
      throws IOException {
    try (Spool copy = stream.holdsObjects() ? sink.spool() : null;
        DecodedPdfStream reading =
            new DecodedPdfStream(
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
