package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.ZipException;

/**
 * Tells an OpenPGP message from keys, detached signatures and chance. There is no magic, and one
 * random byte in seven starts a fitting packet, so the packets are followed as far as the data.
 */
final class PgpMessageDetector {
  /** No packet before the data is longer, unless it was made to waste time. */
  static final int LONGEST_PREAMBLE = 1 << 16;

  private static final int MOST_PACKETS = 64;
  private static final int DEEPEST = 2;
  private static final String LITERAL_FORMATS = "btuml1";

  private PgpMessageDetector() {}

  static boolean isMessage(HeaderProbe probe) throws IOException {
    try {
      return isConventional(probe)
          || (mayStart(probe)
              && isMessage(new ContentCursor(probe.content()), probe.size(), 0, false));
    } catch (EOFException | ZipException e) {
      return false;
    }
  }

  /** Under a password, PGP 2 wrote the encrypted packet alone, with a length of four bytes. */
  private static boolean isConventional(HeaderProbe probe) throws IOException {
    return probe.byteAt(0) == 0xa6
        && probe.size() > 16
        && isEnd(probe.size() - 5 - probe.big(1, 4));
  }

  /** Decoded armour may have its checksum left over. */
  private static boolean isEnd(long bytesLeft) {
    return bytesLeft == 0 || bytesLeft == 3;
  }

  /** Tests the tag and the first byte of the body, which spares nearly all content the rest. */
  private static boolean mayStart(HeaderProbe probe) throws IOException {
    int first = probe.byteAt(0);
    if (first < 0x80) {
      return false;
    }
    int version = probe.byteAt(PgpPacket.headerSize(first, probe.byteAt(1)));
    return switch (PgpPacket.tagOf(first)) {
      case PgpPacket.PUBLIC_KEY_SESSION,
          PgpPacket.SIGNATURE,
          PgpPacket.PASSWORD_SESSION,
          PgpPacket.ONE_PASS_SIGNATURE ->
          version >= 2 && version <= 6;
      case PgpPacket.COMPRESSED -> version <= PgpCompression.BZIP2;
      case PgpPacket.MARKER -> version == 'P';
      case PgpPacket.LITERAL -> LITERAL_FORMATS.indexOf(version) >= 0;
      default -> false;
    };
  }

  private static boolean isMessage(InputStream in, long size, int depth, boolean inflated)
      throws IOException {
    // A sound packet vouches for those that belong after it.
    boolean keyed = false;
    boolean signed = false;
    for (int count = 0; count < MOST_PACKETS; count++) {
      PgpPacket packet = PgpPacket.next(in);
      if (packet == null) {
        return false;
      }
      switch (packet.tag()) {
        case PgpPacket.ENCRYPTED -> {
          return keyed;
        }
        case PgpPacket.PROTECTED, PgpPacket.AEAD -> {
          return keyed && packet.take() <= 2;
        }
        case PgpPacket.COMPRESSED -> {
          return holdsMessage(packet, size, depth);
        }
        case PgpPacket.LITERAL -> {
          return LITERAL_FORMATS.indexOf(packet.take()) >= 0
              && (signed || inflated || (hasPlainName(packet) && fillsFile(packet, in, size)));
        }
        case PgpPacket.PUBLIC_KEY_SESSION, PgpPacket.PASSWORD_SESSION, PgpPacket.MARKER -> {
          HeaderProbe body = body(packet);
          keyed = keyed || leadsToEncrypted(packet.tag(), body);
          if (!keyed) {
            return false;
          }
        }
        case PgpPacket.SIGNATURE, PgpPacket.ONE_PASS_SIGNATURE -> {
          signed = leadsToSigned(packet.tag(), body(packet));
          if (!signed) {
            return false;
          }
        }
        default -> {
          return false;
        }
      }
    }
    // Reading finds out what follows so many recipients or signatures.
    return true;
  }

  private static HeaderProbe body(PgpPacket packet) throws IOException {
    return new HeaderProbe(Content.of(packet.readNBytes(LONGEST_PREAMBLE)));
  }

  private static boolean holdsMessage(PgpPacket packet, long size, int depth) throws IOException {
    int algorithm = packet.take();
    if (algorithm == PgpCompression.BZIP2) {
      HeaderProbe start = new HeaderProbe(Content.of(packet.readNBytes(10)));
      return start.has(0, "BZh") && start.has(4, "1AY&SY");
    } else if (algorithm > PgpCompression.BZIP2 || depth == DEEPEST) {
      return algorithm <= PgpCompression.BZIP2;
    }
    try (InputStream inner = PgpCompression.open(algorithm, packet)) {
      return isMessage(inner, size, depth + 1, algorithm != 0);
    }
  }

  private static boolean hasPlainName(PgpPacket literal) throws IOException {
    int length = literal.take();
    String name = new HeaderProbe(Content.of(literal.readNBytes(length))).head();
    return name.length() == length && name.chars().allMatch(c -> c >= ' ');
  }

  /** Of a literal packet alone, only a long length that is exactly right is proof. */
  private static boolean fillsFile(PgpPacket literal, InputStream in, long size)
      throws IOException {
    if (size < 260 || literal.endsWithInput()) {
      return false;
    }
    literal.transferTo(OutputStream.nullOutputStream());
    return isEnd(in.skip(4));
  }

  private static boolean leadsToEncrypted(int tag, HeaderProbe body) throws IOException {
    return switch (tag) {
      case PgpPacket.PUBLIC_KEY_SESSION -> isPublicKeySession(body);
      case PgpPacket.PASSWORD_SESSION -> isPasswordSession(body);
      default -> body.head().equals("PGP");
    };
  }

  private static boolean leadsToSigned(int tag, HeaderProbe body) throws IOException {
    return tag == PgpPacket.SIGNATURE
        ? isDocumentSignature(body)
        : body.byteAt(1) <= 1 && (body.byteAt(0) == 3 ? body.size() == 13 : hasSalt(body));
  }

  private static boolean hasSalt(HeaderProbe onePass) throws IOException {
    return onePass.byteAt(0) == 6 && onePass.size() == 38 + onePass.byteAt(4);
  }

  private static boolean isDocumentSignature(HeaderProbe body) throws IOException {
    return body.byteAt(0) <= 3
        ? body.byteAt(1) == 5 && body.byteAt(2) <= 1
        : body.byteAt(0) <= 6 && body.byteAt(1) <= 1 && body.byteAt(2) < 40 && body.byteAt(3) < 16;
  }

  private static boolean isPublicKeySession(HeaderProbe body) throws IOException {
    int version = body.byteAt(0);
    int fingerprint = body.byteAt(1);
    if (version == 6 ? fingerprint != 0 && fingerprint != 21 && fingerprint != 33 : version > 3) {
      return false;
    }
    long key = version == 6 ? 3 + fingerprint : 10;
    long end = body.size();
    return switch (body.byteAt(key - 1)) {
      // RSA, Elgamal, ECDH, X25519 and X448.
      case 1, 2 -> afterInteger(body, key) == end;
      case 16, 20 -> afterInteger(body, afterInteger(body, key)) == end;
      case 18 -> afterCounted(body, afterInteger(body, key)) == end;
      case 25 -> afterCounted(body, key + 32) == end;
      case 26 -> afterCounted(body, key + 56) == end;
      // ML-KEM with a curve, in the layouts of GnuPG and of the IETF.
      case 8, 35, 36 -> version >= 3 && end > 1100 && end < 1900;
      default -> false;
    };
  }

  private static long afterInteger(HeaderProbe body, long at) throws IOException {
    return at + 2 + (body.big(at, 2) + 7) / 8;
  }

  private static long afterCounted(HeaderProbe body, long at) throws IOException {
    return at + 1 + body.byteAt(at);
  }

  private static boolean isPasswordSession(HeaderProbe body) throws IOException {
    int version = body.byteAt(0);
    if (version < 4 || version > 6 || body.size() > 100) {
      return false;
    }
    int cipher = body.byteAt(version == 6 ? 2 : 1);
    int specifier = version == 4 ? 2 : version == 5 ? 3 : 5;
    // Simple, salted, iterated, or Argon2, which names no hash.
    int kind = body.byteAt(specifier);
    int size = kind == 0 ? 2 : kind == 1 ? 10 : kind == 3 ? 11 : kind == 4 ? 20 : -1;
    long key = body.size() - specifier - size;
    return cipher >= 1
        && cipher <= 13
        && size > 0
        && (kind == 4 || body.byteAt(specifier + 1) < 16)
        && (version == 4
            ? key == 0 || key == 17 || key == 25 || key == 33
            : key >= 44 && key <= 64);
  }
}
