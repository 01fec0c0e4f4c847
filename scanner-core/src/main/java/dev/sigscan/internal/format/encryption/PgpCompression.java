package dev.sigscan.internal.format.encryption;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.report.LimitException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Decompresses the body of a compressed OpenPGP packet, which holds further packets. */
final class PgpCompression {
  static final int BZIP2 = 3;

  private PgpCompression() {}

  /** Closing the result frees the decoder, and leaves the packet's own input open. */
  static InputStream open(int algorithm, PgpPacket packet) throws IOException {
    return switch (algorithm) {
      case 0 -> packet;
      case 1, 2 ->
          new InflaterInputStream(packet, new Inflater(algorithm == 1), 1 << 12) {
            @Override
            public void close() {
              inf.end();
            }
          };
      case BZIP2 -> Bzip2Library.open(packet);
      default ->
          throw new LimitException(
              ProblemCode.UNSUPPORTED, "OpenPGP compression " + algorithm + " is not supported");
    };
  }

  /** Apart, so that recognising a message does not load the library. */
  private static final class Bzip2Library {
    static InputStream open(InputStream in) throws IOException {
      return new BZip2CompressorInputStream(new BufferedInputStream(in));
    }
  }
}
