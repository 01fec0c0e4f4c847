package dev.sigscan.internal.format.text;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.FixedLengthStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Decodes one BinHex 4.0 file into its data and resource forks. */
final class BinHexStream extends InputStream {
  private static final String ALPHABET =
      "!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
  private static final int RUN = 0x90;

  private final TextLineReader text;
  private int bits;
  private int count;
  private int last;
  private int repeats;
  private int crc;

  /** The text stands just after the first colon. */
  BinHexStream(TextLineReader text) {
    this.text = text;
  }

  void giveForks(MemberSink sink) throws IOException {
    String name = new String(readNBytes(read()), StandardCharsets.ISO_8859_1);
    // Version, type, creator and flags come before the lengths.
    ByteBuffer header = ByteBuffer.wrap(readNBytes(19));
    if (!isCrcRight()) {
      sink.problem(ProblemCode.DAMAGED, "the checksum of the BinHex header is wrong");
    }
    fork(name, header.getInt(11), sink);
    fork(name + ".rsrc", header.getInt(15), sink);
  }

  private void fork(String name, int length, MemberSink sink) throws IOException {
    InputStream fork = new FixedLengthStream(this, Integer.toUnsignedLong(length));
    if (length == 0 || sink.stream(MemberInfo.named(name), () -> fork)) {
      // All the data has been scanned, so a wrong sum hides nothing.
      skipNBytes(2);
    }
  }

  private boolean isCrcRight() throws IOException {
    int expected = crc;
    return (read() << 8 | read()) == expected;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    // One byte at a time, so that a cut loses none of the bytes before it.
    if (length > 0) {
      into[offset] = (byte) read();
    }
    return Math.min(length, 1);
  }

  @Override
  public int read() throws IOException {
    while (repeats == 0) {
      int c = packedByte();
      int run = c == RUN ? packedByte() : 0;
      last = run == 0 ? c : last;
      repeats = run == 0 ? 1 : run - 1;
    }
    repeats--;
    crc ^= last << 8;
    for (int bit = 0; bit < 8; bit++) {
      crc = (crc << 1 ^ ((crc & 0x8000) != 0 ? 0x1021 : 0)) & 0xffff;
    }
    return last;
  }

  private int packedByte() throws IOException {
    while (count < 8) {
      if (text.peek() < 0 || text.peek() == ':') {
        throw new EOFException();
      }
      int value = ALPHABET.indexOf(text.read());
      if (value >= 0) {
        bits = bits << 6 | value;
        count += 6;
      }
    }
    count -= 8;
    return bits >> count & 0xff;
  }
}
