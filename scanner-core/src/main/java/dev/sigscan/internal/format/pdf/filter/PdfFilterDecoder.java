package dev.sigscan.internal.format.pdf.filter;

import dev.sigscan.internal.content.ScratchArrays;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.io.ArrayReadStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * An input stream that undoes one filter or cipher of a PDF stream. What was decoded before a fault
 * can still be read.
 */
public abstract class PdfFilterDecoder extends ArrayReadStream {
  public static final int END = -1;
  private static final int BATCH = 4096;

  private final InputStream in;
  public byte[] input = ScratchArrays.take(BATCH);
  private int inputAt;
  private int inputEnd;
  private long taken;

  private byte[] output = new byte[0];
  private int outputAt;
  private int outputEnd;
  private boolean ended;
  private boolean finished;
  private @Nullable DamageException fault;

  public PdfFilterDecoder(InputStream in) {
    this.in = in;
  }

  /**
   * Decodes a little, and passes it to {@code emit}.
   *
   * @return whether there may be more
   */
  public abstract boolean step() throws IOException;

  /** Whether the filter's own end mark was met. */
  public final boolean isFinished() {
    return finished;
  }

  /** How many bytes of the input were used. */
  public long consumed() {
    return taken - (inputEnd - inputAt);
  }

  /** Notes the end mark, and returns false for {@link #step}. */
  final boolean finish() {
    finished = true;
    return false;
  }

  /** The next byte of input, or {@link #END}. */
  final int next() throws IOException {
    if (inputAt == inputEnd) {
      inputEnd = Math.max(0, nextBatch());
      inputAt = 0;
    }
    return inputAt < inputEnd ? input[inputAt++] & 0xff : END;
  }

  /** As {@link #next()}, for at least one and up to {@code length} bytes. Returns the count. */
  final int next(byte[] into, int offset, int length) throws IOException {
    if (next() == END) {
      return END;
    }
    inputAt--;
    int count = Math.min(length, inputEnd - inputAt);
    System.arraycopy(input, inputAt, into, offset, count);
    inputAt += count;
    return count;
  }

  /** Refills {@link #input}, and returns the count or {@link #END}. Not to be mixed with next. */
  public final int nextBatch() throws IOException {
    int count;
    do {
      count = in.read(input, 0, BATCH);
    } while (count == 0);
    taken += Math.max(0, count);
    return count;
  }

  final void emit(int value) {
    reserve(1);
    output[outputEnd++] = (byte) value;
  }

  public final void emit(byte[] bytes, int offset, int length) {
    reserve(length);
    System.arraycopy(bytes, offset, output, outputEnd, length);
    outputEnd += length;
  }

  private void reserve(int length) {
    if (outputEnd + length > output.length) {
      byte[] larger = ScratchArrays.take(Math.max(2 * output.length, outputEnd + length));
      System.arraycopy(output, 0, larger, 0, outputEnd);
      ScratchArrays.release(output);
      output = larger;
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (outputAt == outputEnd) {
      outputAt = 0;
      outputEnd = 0;
      try {
        while (!ended && outputEnd < BATCH) {
          ended = !step();
        }
      } catch (DamageException e) {
        fault = e;
        ended = true;
      }
    }
    int count = Math.min(length, outputEnd - outputAt);
    if (outputEnd == 0 && fault != null) {
      throw fault;
    }
    System.arraycopy(output, outputAt, into, offset, count);
    outputAt += count;
    return outputEnd == 0 ? END : count;
  }

  @Override
  public void close() {
    ScratchArrays.release(input);
    ScratchArrays.release(output);
    input = new byte[0];
    output = input;
  }
}
