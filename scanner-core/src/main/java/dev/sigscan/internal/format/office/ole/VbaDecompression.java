package dev.sigscan.internal.format.office.ole;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.io.ArrayReadStream;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.IOException;

/**
 * A stream that decompresses VBA source (the compressed container of MS-OVBA). POI's decoder
 * silently drops a last chunk that is shorter than it says, which other readers decode.
 */
final class VbaDecompression extends ArrayReadStream {
  private static final int CHUNK = 4096;
  private static final int COMPRESSED = 0x8000;

  private final ContentCursor in;
  private final byte[] chunk = new byte[2 * CHUNK + 2];
  private int next;
  private int filled;
  private boolean corrupt;
  private boolean ended;

  VbaDecompression(Content container) {
    in = new ContentCursor(container);
    // The first byte is a signature.
    in.seek(1);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    while (next == filled) {
      if (corrupt) {
        throw new DamageException("the compressed VBA data is corrupt");
      } else if (ended) {
        return -1;
      }
      nextChunk();
    }
    int count = Math.min(length, filled - next);
    System.arraycopy(chunk, next, into, offset, count);
    next += count;
    return count;
  }

  private void nextChunk() throws IOException {
    next = 0;
    filled = 0;
    int header = in.read() | in.read() << 8;
    if (header <= 0) {
      ended = true;
    } else if ((header & COMPRESSED) == 0) {
      filled = in.readNBytes(chunk, 0, CHUNK);
    } else if (!decode(in.readNBytes((header & 0xfff) + 1))) {
      // Without the signature of a chunk, this was padding.
      corrupt = (header & 0x7000) == 0x3000;
      ended = true;
    }
  }

  private boolean decode(byte[] data) {
    int flags = 1;
    for (int at = 0; at < data.length; flags >>= 1) {
      flags = flags == 1 ? (data[at++] & 0xff) | 0x100 : flags;
      boolean literal = (flags & 1) == 0;
      if (at + (literal ? 1 : 2) > data.length) {
        break;
      } else if (filled > CHUNK) {
        return false;
      } else if (literal) {
        chunk[filled++] = data[at++];
      } else if (!copy((data[at++] & 0xff) | (data[at++] & 0xff) << 8)) {
        return false;
      }
    }
    return true;
  }

  /** The further into the chunk, the more of a token's bits are its distance. */
  private boolean copy(int token) {
    int lengthBits =
        16 - Math.max(4, Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, filled - 1)));
    int distance = (token >> lengthBits) + 1;
    if (distance > filled) {
      return false;
    }
    for (int left = (token & ((1 << lengthBits) - 1)) + 3; left > 0; left--, filled++) {
      chunk[filled] = chunk[filled - distance];
    }
    return true;
  }
}
