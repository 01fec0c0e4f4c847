package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Decodes the body of one {@code data:} URI and hands it to the sink. */
final class DataUri implements Closeable {
  private static final String BASE64 =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final byte[] SEXTETS = Ascii.table(BASE64::indexOf);

  private final ViewSink sink;
  private @Nullable Spool spool;
  private boolean base64;
  private int bits;
  private int bitCount;
  private int escapeDigits;
  private int escaped;

  DataUri(ViewSink sink) {
    this.sink = sink;
  }

  static int sextet(int c) {
    return SEXTETS[c & 0xff];
  }

  void begin(String mediaType) {
    spool = sink.wantsEmbedded() ? sink.spool() : null;
    base64 = mediaType.toLowerCase(Locale.ROOT).contains(";base64");
    bitCount = 0;
    escapeDigits = 0;
  }

  void accept(int c) throws IOException {
    if (escapeDigits > 0 && Ascii.hex(c) >= 0) {
      escaped = (escaped << 4) | Ascii.hex(c);
      if (--escapeDigits == 0) {
        decode(escaped & 0xff);
      }
    } else if (c == '%') {
      escapeDigits = 2;
    } else {
      escapeDigits = 0;
      decode(c);
    }
  }

  void end() throws IOException {
    if (spool != null && spool.size() > 0) {
      if (!base64) {
        spool.write('\n'); // clamscan reads the body as a mail, which ends each line.
      }
      sink.embedded("data-uri", spool.content());
    }
    close();
  }

  @Override
  public void close() throws IOException {
    if (spool != null) {
      spool.close();
      spool = null;
    }
  }

  private void decode(int c) throws IOException {
    if (spool == null) {
      return;
    }
    if (!base64) {
      spool.write(c);
    } else if (sextet(c) >= 0) {
      bits = (bits << 6) | sextet(c);
      bitCount += 6;
      if (bitCount >= 8) {
        bitCount -= 8;
        spool.write(bits >> bitCount);
      }
    }
  }
}
