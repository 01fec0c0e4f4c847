package dev.sigscan.internal.format.text;

import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.IntStream;

/** Decodes base64. Unlike the libraries' decoders it goes on after padding, as mail readers do. */
public final class Base64Writer extends OutputStream {
  private static final int[] VALUES =
      IntStream.range(0, 256)
          .map("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"::indexOf)
          .toArray();

  private final OutputStream out;
  private int bits;
  private int count;

  public Base64Writer(OutputStream out) {
    this.out = out;
  }

  @Override
  public void write(int c) throws IOException {
    int value = VALUES[c & 0xff];
    if (c == '=') {
      count = 0;
    } else if (value >= 0) {
      bits = bits << 6 | value;
      count += 6;
      if (count >= 8) {
        count -= 8;
        out.write(bits >> count);
      }
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int i = 0; i < length; i++) {
      write(bytes[offset + i]);
    }
  }
}
