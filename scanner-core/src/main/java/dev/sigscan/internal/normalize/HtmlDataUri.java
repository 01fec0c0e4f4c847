package dev.sigscan.internal.normalize;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the body of a {@code data:} URI in an HTML attribute as clamscan does, and has it
 * scanned.
 */
final class HtmlDataUri implements Closeable {
  private static final String BASE64 =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final byte[] SEXTETS = Ascii.table(BASE64::indexOf);

  private final ViewSink sink;
  private @Nullable Spool spool;
  private @Nullable Spool asMail;
  private boolean base64;
  private int bits;
  private int bitCount;
  private int escapeDigits;
  private int escaped;

  HtmlDataUri(ViewSink sink) {
    this.sink = sink;
  }

  static int sextet(int c) {
    return SEXTETS[c & 0xff];
  }

  void begin(String mediaType) throws IOException {
    spool = sink.wantsEmbedded() ? sink.spool() : null;
    base64 = mediaType.toLowerCase(Locale.ROOT).contains(";base64");
    bitCount = 0;
    escapeDigits = 0;
    if (sink.wants(Target.MAIL)) {
      // ClamAV makes a mail of each URI, and published signatures match on these lines.
      String encoding = base64 ? "Content-transfer-encoding: base64\n" : "";
      asMail = sink.spool();
      asMail.write(
          ("From html-normalise\nContent-type: " + mediaType + "\n" + encoding + "\n")
              .getBytes(ISO_8859_1));
    }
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
    if (asMail != null) {
      sink.view("data-uri", Set.of(Target.MAIL), asMail.content());
    }
    if (spool != null && spool.size() > 0) {
      if (!base64) {
        spool.write('\n'); // clamscan reads the body as a mail, which ends each line.
      }
      sink.embedded("data-uri", FileType.HTML, spool.content());
    }
    close();
  }

  @Override
  public void close() throws IOException {
    for (Spool open : Arrays.asList(spool, asMail)) {
      if (open != null) {
        open.close();
      }
    }
    spool = null;
    asMail = null;
  }

  private void decode(int c) throws IOException {
    if (asMail != null) {
      asMail.write(c);
    }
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
