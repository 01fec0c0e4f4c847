package dev.sigscan.internal.format.pdf;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.ArrayReadStream;
import dev.sigscan.internal.format.pdf.filter.FilterChain;
import dev.sigscan.internal.format.pdf.filter.PdfFilterDecoder;
import dev.sigscan.internal.format.pdf.syntax.PdfIndex.ObjectHeader;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An input stream of the decoded bytes of a PDF stream, under one choice of range, cipher and
 * filters.
 */
final class DecodedPdfStream extends ArrayReadStream {
  /** The scan's budget sees only what the last filter gives. */
  private static final long LARGEST_STAGE = 512L << 20;

  private final List<PdfFilterDecoder> decoders = new ArrayList<>(2);
  private final MemberSink sink;
  private final boolean lenient;
  private final @Nullable OutputStream copy;
  private final Content stored;
  private InputStream in;
  private long position;
  private @Nullable DamageException fault;

  /**
   * Starts to decode.
   *
   * @param lenient whether damage only ends the data, because another reading may succeed
   * @param copy also gets what is read
   */
  DecodedPdfStream(
      Content stored,
      ObjectHeader owner,
      PdfCipher cipher,
      FilterChain chain,
      boolean lenient,
      @Nullable OutputStream copy,
      MemberSink sink)
      throws IOException {
    this.stored = stored;
    this.sink = sink;
    this.lenient = lenient;
    this.copy = copy;
    in = cipher.decrypt(new Stored(), owner);
    for (Function<InputStream, PdfFilterDecoder> filter : chain.decoders()) {
      PdfFilterDecoder decoder = filter.apply(decoders.isEmpty() ? in : new Stage(in));
      decoders.add(decoder);
      in = decoder;
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      int count = in.read(into, offset, length);
      if (copy != null && count > 0) {
        copy.write(into, offset, count);
      }
      return count;
    } catch (DamageException e) {
      fault = e;
      if (lenient) {
        return -1;
      }
      throw e;
    }
  }

  @Nullable DamageException fault() {
    return fault;
  }

  /** Whether the data was sound up to a filter's end mark. */
  boolean isFinished() {
    return fault == null && decoders.stream().anyMatch(PdfFilterDecoder::isFinished);
  }

  /** How many of the stored bytes were used. */
  long consumed() {
    return decoders.isEmpty() ? position : decoders.get(0).consumed();
  }

  @Override
  public void close() throws IOException {
    for (PdfFilterDecoder decoder : decoders) {
      decoder.close();
    }
  }

  /** The stored bytes, with no buffer, since most streams are small. */
  private final class Stored extends ArrayReadStream {
    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = (int) Math.min(length, stored.size() - position);
      stored.read(position, into, offset, count);
      position += count;
      return count == 0 && length > 0 ? -1 : count;
    }
  }

  /** What passes from one filter to the next. */
  private final class Stage extends ArrayReadStream {
    private final InputStream from;
    private long passed;

    Stage(InputStream from) {
      this.from = from;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      sink.checkpoint();
      int count = from.read(into, offset, length);
      if ((passed += count) > LARGEST_STAGE) {
        throw new LimitException(ProblemCode.SIZE_LIMIT, "a filter gives more than 512 MiB");
      }
      return count;
    }
  }
}
