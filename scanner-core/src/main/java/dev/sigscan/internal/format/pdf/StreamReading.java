package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BlockStream;
import dev.sigscan.internal.format.pdf.PdfIndex.Header;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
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
final class StreamReading extends BlockStream {
  /** The scan's budget sees only what the last filter gives. */
  private static final long LARGEST_STAGE = 512L << 20;

  private final List<Decoder> decoders = new ArrayList<>(2);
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
  StreamReading(
      Content stored,
      Header owner,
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
    for (Function<InputStream, Decoder> filter : chain.decoders()) {
      Decoder decoder = filter.apply(decoders.isEmpty() ? in : new Stage(in));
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
    return fault == null && decoders.stream().anyMatch(Decoder::isFinished);
  }

  /** How many of the stored bytes were used. */
  long consumed() {
    return decoders.isEmpty() ? position : decoders.get(0).consumed();
  }

  @Override
  public void close() throws IOException {
    for (Decoder decoder : decoders) {
      decoder.close();
    }
  }

  /** The stored bytes, with no buffer, since most streams are small. */
  private final class Stored extends BlockStream {
    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = (int) Math.min(length, stored.size() - position);
      stored.read(position, into, offset, count);
      position += count;
      return count == 0 && length > 0 ? -1 : count;
    }
  }

  /** What passes from one filter to the next. */
  private final class Stage extends BlockStream {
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
