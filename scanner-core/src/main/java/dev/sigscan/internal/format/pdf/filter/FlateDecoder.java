package dev.sigscan.internal.format.pdf.filter;

import dev.sigscan.internal.content.ScratchArrays;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.pdf.syntax.PdfSource;
import dev.sigscan.internal.format.text.TextLineReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Undoes PDF's FlateDecode filter, which is zlib. As in PDF viewers, the checksum and the final
 * block may be missing.
 */
final class FlateDecoder extends PdfFilterDecoder {
  private static final int EMPTY_STORED_BLOCK = 0x0000ffff;
  private static final int HEADER = 2;

  private final Inflater inflater = new Inflater(true);
  private byte[] inflated = ScratchArrays.take(8192);
  private int header;
  private int headerLength;

  /** The last eight bytes of input. */
  private long recent = -1;

  FlateDecoder(InputStream in) {
    super(in);
  }

  @Override
  public boolean step() throws IOException {
    long before = inflater.getBytesWritten();
    int count;
    try {
      count = inflater.inflate(inflated);
    } catch (DataFormatException e) {
      emit(inflated, 0, (int) (inflater.getBytesWritten() - before));
      throw new DamageException("the Flate data is corrupt", e);
    }
    emit(inflated, 0, count);
    return inflater.finished() ? finish() : count > 0 || !inflater.needsInput() || feed();
  }

  private boolean feed() throws IOException {
    int count = nextBatch();
    if (count == END) {
      if (headerLength > 0 && !wasFlushed()) {
        throw new DamageException("the Flate data is cut short");
      }
      return false;
    }
    int at = 0;
    while (headerLength < HEADER && at < count) {
      takeHeader(input[at++] & 0xff);
    }
    inflater.setInput(input, at, count - at);
    for (int i = Math.max(0, count - Long.BYTES); i < count; i++) {
      recent = recent << 8 | (input[i] & 0xff);
    }
    return true;
  }

  private void takeHeader(int c) throws DamageException {
    if (headerLength == 0 && PdfSource.isSpace(c)) {
      return;
    }
    header = header << 8 | c;
    if (++headerLength == HEADER && ((header & 0x0f00) != 0x0800 || header % 31 != 0)) {
      throw new DamageException("the Flate data has no zlib header");
    }
  }

  /** A flush ends with an empty stored block. The length may include the line end after it. */
  private boolean wasFlushed() {
    long last = recent;
    for (int i = 0; i < 2 && TextLineReader.isLineEnd((int) last & 0xff); i++) {
      last >>>= 8;
    }
    return (int) last == EMPTY_STORED_BLOCK;
  }

  @Override
  public long consumed() {
    return super.consumed() - inflater.getRemaining();
  }

  @Override
  public void close() {
    inflater.end();
    ScratchArrays.release(inflated);
    inflated = new byte[0];
    super.close();
  }
}
