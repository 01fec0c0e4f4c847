package dev.sigscan.internal.format.compression;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.io.ArrayReadStream;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.FixedLengthStream;
import dev.sigscan.internal.format.io.SalvagingStream;
import dev.sigscan.internal.report.LimitException;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.CorruptedInputException;
import org.tukaani.xz.LZMA2InputStream;
import org.tukaani.xz.LZMAInputStream;

/**
 * A stream that decompresses LZMA or LZMA2 data. The library allocates the whole dictionary that a
 * header names, however little data follows. So decoding starts with a small one, and starts again
 * with a larger one when the data refers further back. At the end, the input stands just after the
 * data.
 */
public final class LzmaStream extends ArrayReadStream {
  /** For data whose end only a marker tells. */
  public static final long UNKNOWN_SIZE = -1;

  static final int HIGHEST_PROPERTIES = (4 * 5 + 4) * 9 + 8;

  private static final int FIRST_DICTIONARY = 1 << 18;
  private static final int GROWTH = 32;
  private static final int LONGEST_CHUNK = 1 << 16;
  private static final int LZMA2 = -1;

  private final ContentCursor in;
  private final long start;
  private final int properties;
  private final long statedDictionary;
  private final long size;
  private int dictionary = FIRST_DICTIONARY;
  private @Nullable InputStream decoder;
  private long given;
  private boolean ended;
  private boolean cut;

  private LzmaStream(ContentCursor in, int properties, long statedDictionary, long size) {
    this.in = in;
    this.properties = properties;
    this.statedDictionary = statedDictionary;
    this.size = size;
    start = in.position();
  }

  /** The header is a byte of properties and the size of the dictionary, little-endian. */
  public static InputStream lzma(ContentCursor in, ByteBuffer header, long size)
      throws IOException {
    return lzma(in, header.get() & 0xff, Integer.toUnsignedLong(header.getInt()), size);
  }

  static InputStream lzma(ContentCursor in, int properties, long dictionary, long size)
      throws IOException {
    if (properties > HIGHEST_PROPERTIES) {
      throw new DamageException("the LZMA properties are not valid");
    }
    return new LzmaStream(in, properties, dictionary, size);
  }

  public static InputStream lzma2(ContentCursor in, int dictionaryCode) {
    int code = Math.min(dictionaryCode & 0xff, 40);
    return new LzmaStream(in, LZMA2, (2L | (code & 1)) << (code / 2 + 11), UNKNOWN_SIZE);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!ended && given == size) {
      passEndMarker();
      end();
    }
    while (!ended) {
      try {
        int wanted = size < 0 ? length : (int) Math.min(length, size - given);
        int count = decoder().read(into, offset, wanted);
        if (count >= 0) {
          given += count;
          return count;
        }
        end();
      } catch (CorruptedInputException e) {
        enlargeDictionary(e);
      }
    }
    if (cut) {
      throw new EOFException();
    }
    return -1;
  }

  private InputStream decoder() throws IOException {
    InputStream current = decoder;
    if (current == null) {
      in.seek(start);
      // The library is not told the size, as it would then drop the last bytes over a flaw after
      // them.
      current =
          new SalvagingStream(
              () ->
                  properties == LZMA2
                      ? new LZMA2InputStream(padded(), dictionary)
                      : new LZMAInputStream(
                          withZeroFirst(), UNKNOWN_SIZE, (byte) properties, dictionary));
      decoder = current;
      new FixedLengthStream(current, given).transferTo(OutputStream.nullOutputStream());
    }
    return current;
  }

  /** The library insists on a first byte of zero, which carries nothing and which lzip ignores. */
  private InputStream withZeroFirst() {
    return new FilterInputStream(in) {
      private boolean started;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        if (count > 0 && !started) {
          started = true;
          into[offset] = 0;
        }
        return count;
      }

      @Override
      public int read() throws IOException {
        int next = super.read();
        boolean first = !started;
        started = true;
        return first ? Math.min(next, 0) : next;
      }
    };
  }

  /** The library decodes only whole chunks, so one that is cut short is filled with zeros. */
  private InputStream padded() {
    return new ArrayReadStream() {
      private int zerosLeft = LONGEST_CHUNK;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        cut |= count < 0;
        if (count < 0 && zerosLeft > 0) {
          count = Math.min(length, zerosLeft);
          zerosLeft -= count;
          Arrays.fill(into, offset, offset + count, (byte) 0);
        }
        return count;
      }
    };
  }

  private void enlargeDictionary(CorruptedInputException failure) throws IOException {
    if (given + SalvagingStream.STEP < dictionary || dictionary >= statedDictionary) {
      throw cut ? new EOFException() : failure;
    } else if (dictionary == SalvagingStream.MEMORY_LIMIT) {
      throw new LimitException(
          ProblemCode.MEMORY_LIMIT,
          "the LZMA data needs a dictionary of more than " + (dictionary >> 20) + " MiB");
    }
    long larger = Math.min((long) dictionary * GROWTH, SalvagingStream.MEMORY_LIMIT);
    dictionary = (int) Math.min(larger, statedDictionary + 15) & ~15;
    decoder = null;
  }

  /** Data of a known size may have an end marker too. */
  private void passEndMarker() throws IOException {
    long end = in.position();
    try {
      if (decoder().read() < 0) {
        return;
      }
    } catch (CorruptedInputException | EOFException e) {
      // What follows the data is something else.
    }
    in.seek(end);
  }

  private void end() {
    ended = true;
    decoder = null;
  }
}
