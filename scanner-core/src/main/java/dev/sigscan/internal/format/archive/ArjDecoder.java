package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.format.DamageException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.compress.utils.BitInputStream;

/**
 * Decompresses ARJ's methods 1 to 3: blocks of Huffman-coded literals and copies from earlier
 * output.
 */
final class ArjDecoder {
  private static final int LONGEST_CODE = 16;
  private static final int SYMBOLS = 510;
  private static final int SHORTEST_COPY = 3;

  private final BitInputStream in;
  private final byte[] window = new byte[1 << 16];
  private int filled;

  /** A canonical code: how many symbols have each length, and the symbols in order of length. */
  private final class HuffmanCode {
    private final int[] counts = new int[LONGEST_CODE + 1];
    private final int[] symbols;
    private final boolean lone;

    HuffmanCode(int[] lengths) {
      symbols =
          IntStream.range(0, lengths.length)
              .filter(symbol -> lengths[symbol] > 0)
              .boxed()
              .sorted(Comparator.comparingInt(symbol -> lengths[symbol]))
              .mapToInt(symbol -> symbol)
              .toArray();
      Arrays.stream(lengths).forEach(length -> counts[length]++);
      lone = false;
    }

    HuffmanCode(int onlySymbol) {
      symbols = new int[] {onlySymbol};
      lone = true;
    }

    int next() throws IOException {
      for (int length = 1, rank = 0, before = 0; !lone; length++) {
        atMost(length, LONGEST_CODE);
        rank = 2 * rank + bits(1);
        if (rank < counts[length]) {
          return symbols[before + rank];
        }
        rank -= counts[length];
        before += counts[length];
      }
      return symbols[0];
    }
  }

  ArjDecoder(InputStream packed) {
    in = new BitInputStream(packed, ByteOrder.BIG_ENDIAN);
  }

  void decode(long size, OutputStream out) throws IOException {
    try {
      for (long left = size; left > 0; ) {
        left -= block(left, out);
      }
    } finally {
      out.write(window, 0, filled);
    }
  }

  private long block(long most, OutputStream out) throws IOException {
    int count = bits(16);
    HuffmanCode symbols = symbolCode(smallCode(19, true));
    HuffmanCode distances = smallCode(17, false);
    long made = 0;
    for (; count > 0 && made < most; count--) {
      int symbol = symbols.next();
      if (symbol < 256) {
        put((byte) symbol, out);
        made++;
        continue;
      }
      int width = distances.next();
      int distance = 1 + (width == 0 ? 0 : (1 << (width - 1)) + bits(width - 1));
      for (int i = symbol - 256 + SHORTEST_COPY; i > 0 && made < most; i--, made++) {
        put(window[(filled - distance) & (window.length - 1)], out);
      }
    }
    return made;
  }

  private HuffmanCode smallCode(int size, boolean maySkip) throws IOException {
    int used = atMost(bits(5), size);
    if (used == 0) {
      return new HuffmanCode(atMost(bits(5), size - 1));
    }
    int[] lengths = new int[size];
    for (int i = 0; i < used; ) {
      int length = bits(3);
      while (length >= 7 && bits(1) == 1) {
        length = atMost(length + 1, LONGEST_CODE);
      }
      lengths[i++] = length;
      i += maySkip && i == 3 ? bits(2) : 0;
    }
    return new HuffmanCode(lengths);
  }

  private HuffmanCode symbolCode(HuffmanCode lengthCode) throws IOException {
    int used = atMost(bits(9), SYMBOLS);
    if (used == 0) {
      return new HuffmanCode(atMost(bits(9), SYMBOLS - 1));
    }
    int[] lengths = new int[SYMBOLS];
    for (int i = 0; i < used; ) {
      int value = lengthCode.next();
      switch (value) {
        case 0 -> i++;
        case 1 -> i += bits(4) + 3;
        case 2 -> i += bits(9) + 20;
        default -> lengths[i++] = value - 2;
      }
    }
    return new HuffmanCode(lengths);
  }

  private void put(byte value, OutputStream out) throws IOException {
    window[filled++] = value;
    if (filled == window.length) {
      filled = 0;
      out.write(window);
    }
  }

  private static int atMost(int value, int limit) throws IOException {
    if (value > limit) {
      throw new DamageException("corrupt ARJ data");
    }
    return value;
  }

  private int bits(int count) throws IOException {
    long value = in.readBits(count);
    if (value < 0) {
      throw new EOFException();
    }
    return (int) value;
  }
}
