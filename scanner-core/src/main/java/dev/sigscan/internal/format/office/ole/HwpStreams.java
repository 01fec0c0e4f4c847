package dev.sigscan.internal.format.office.ole;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.office.SizedInflateStream;
import dev.sigscan.internal.format.office.Utf16Text;
import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.CipherInputStream;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.io.input.TeeInputStream;

/** The deflated streams of a document of Hangul Word Processor 5, which is an OLE2 file. */
final class HwpStreams {
  private static final int COMPRESSED = 1;

  /** A password, DRM, a certificate, or DRM with a certificate. */
  private static final int LOCKED = 1 << 1 | 1 << 4 | 1 << 8 | 1 << 10;

  /** The header of the record with which a stream of a document "for distribution" starts. */
  private static final int KEY_RECORD = 0x1000001c;

  private static final int KEY_RECORD_SIZE = 256;
  private static final Pattern DEFLATED =
      Pattern.compile(
          "(?is)(DocInfo|(?:Body|View)Text/.*)|(?:Scripts|BinData|DocHistory|XMLTemplate|Bibliography).*");

  private final boolean present;
  private final boolean compressed;
  private final MemberSink sink;

  HwpStreams(Content fileHeader, MemberSink sink) throws IOException {
    this.sink = sink;
    HeaderProbe header = new HeaderProbe(fileHeader);
    boolean hwp = header.has(0, "HWP Document File");
    boolean locked = hwp && (header.little(36, 4) & LOCKED) != 0;
    if (locked) {
      sink.problem(ProblemCode.ENCRYPTED, "the document is encrypted");
    }
    present = hwp;
    compressed = !locked && (header.little(36, 4) & COMPRESSED) != 0;
  }

  void open(String path, Content stream) throws IOException {
    Matcher kind = DEFLATED.matcher(path);
    if (!present || !kind.matches()) {
      return;
    }
    try (Spool decrypted = sink.spool()) {
      Content data = stream;
      if (new HeaderProbe(stream).little(0, 4) == KEY_RECORD
          && stream.size() > 4 + KEY_RECORD_SIZE) {
        decrypt(stream, decrypted);
        data = decrypted.content();
        sink.guessing().content(MemberInfo.named(path + "/decrypted"), data);
      }
      // Each embedded file has a setting of its own for compression.
      inflate(path, data, compressed && kind.group(1) != null ? sink : sink.guessing());
    }
  }

  private static void inflate(String path, Content data, MemberSink sink) throws IOException {
    boolean script = path.regionMatches(true, 0, "Scripts", 0, "Scripts".length());
    try (SizedInflateStream in = new SizedInflateStream(data, Long.MAX_VALUE);
        Spool copy = sink.spool()) {
      sink.stream(
          MemberInfo.named(path + "/data"), () -> script ? new TeeInputStream(in, copy) : in);
      Utf16Text.give(MemberInfo.named(path + "/text"), copy.content(), sink);
    }
  }

  /** The key lies in the first record, masked by the C library's random numbers. */
  private static void decrypt(Content stream, OutputStream out) throws IOException {
    byte[] bytes = stream.bytes(4, KEY_RECORD_SIZE);
    int state = BinaryFields.read(stream, 4, 4).getInt();
    int keyAt = 4 + (state & 15);
    for (int at = 0; at < bytes.length; ) {
      state = nextRandom(state);
      byte mask = (byte) (state >> 16);
      state = nextRandom(state);
      for (int run = (state >> 16 & 15) + 1; run > 0 && at < bytes.length; run--) {
        bytes[at++] ^= mask;
      }
    }
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(bytes, keyAt, 16, "AES"));
      Content blocks = stream.from(4 + KEY_RECORD_SIZE);
      new CipherInputStream(blocks.slice(0, blocks.size() & -16).stream(), cipher).transferTo(out);
    } catch (GeneralSecurityException e) {
      throw new DamageException("the key does not suit the cipher", e);
    }
  }

  private static int nextRandom(int state) {
    return state * 214013 + 2531011;
  }
}
