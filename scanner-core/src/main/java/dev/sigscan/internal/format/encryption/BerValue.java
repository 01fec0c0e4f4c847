package dev.sigscan.internal.format.encryption;

import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.HeaderProbe;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;

/**
 * The tag and length of an ASN.1 value in the Basic Encoding Rules. It reads no further than it is
 * asked to, so a message of any size is read in one pass, also when it is cut short.
 *
 * @param body where the content starts
 * @param length of the content, or {@link #INDEFINITE}
 */
record BerValue(HeaderProbe file, int tag, long body, long length) {
  static final int OCTET_STRING = 0x04;
  static final int IDENTIFIER = 0x06;
  static final int SEQUENCE = 0x30;
  static final int FIRST_EXPLICIT = 0xa0;

  private static final int CONSTRUCTED = 0x20;
  private static final long INDEFINITE = -1;
  private static final int CHUNK = 1 << 15;

  /** Past the end of the file this gives the tag zero, which also ends an indefinite length. */
  static BerValue at(HeaderProbe file, long start) throws IOException {
    int first = file.byteAt(start + 1);
    int digits = Math.max(0, first - 0x80);
    long length = first == 0x80 ? INDEFINITE : digits == 0 ? first : 0;
    for (int i = 0; i < digits; i++) {
      length = Math.min(length << 8 | file.byteAt(start + 2 + i), 1L << 48);
    }
    return new BerValue(file, file.byteAt(start), start + 2 + digits, length);
  }

  BerValue firstChild() throws IOException {
    return at(file, body);
  }

  BerValue nextSibling() throws IOException {
    return at(file, end());
  }

  /** Whether a value that follows this one's first child is a child too. */
  boolean contains(BerValue later) {
    return later.tag != 0 && (length == INDEFINITE || later.body <= body + length);
  }

  boolean isOctetString() {
    return (tag & ~CONSTRUCTED) == OCTET_STRING;
  }

  long end() throws IOException {
    long at = body + Math.max(0, length);
    for (long open = length == INDEFINITE ? 1 : 0; open > 0 && at < file.size(); ) {
      BerValue inner = at(file, at);
      open += inner.tag == 0 ? -1 : inner.length == INDEFINITE ? 1 : 0;
      at = inner.body + Math.max(0, inner.length);
    }
    return at;
  }

  /** Writes the bytes of an octet string, which may come in pieces, and those in pieces again. */
  void writeOctets(OutputStream out) throws IOException {
    if (tag == OCTET_STRING) {
      writePiece(out);
      return;
    }
    long end = end();
    for (long at = body; at < end; ) {
      if (at >= file.size()) {
        throw new EOFException();
      }
      BerValue piece = at(file, at);
      if (piece.tag != 0 && !piece.isOctetString()) {
        throw new DamageException("a piece of the CMS content is not an octet string");
      }
      at = piece.tag == OCTET_STRING ? piece.writePiece(out) : piece.body;
    }
  }

  /** Returns where the piece ends. */
  private long writePiece(OutputStream out) throws IOException {
    if (length == INDEFINITE) {
      throw new DamageException("a piece of the CMS content has no length");
    }
    long end = body + length;
    for (long at = body; at < Math.min(end, file.size()); at += CHUNK) {
      out.write(file.content().bytes(at, (int) Math.min(CHUNK, end - at)));
    }
    if (end > file.size()) {
      throw new EOFException();
    }
    return end;
  }
}
