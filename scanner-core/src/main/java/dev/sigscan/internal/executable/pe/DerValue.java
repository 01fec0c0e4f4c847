package dev.sigscan.internal.executable.pe;

import static dev.sigscan.internal.executable.binary.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import dev.sigscan.internal.executable.binary.Struct;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * An ASN.1 value in a file. It checks lengths and nothing else, because rules name certificates
 * that a strict reader would refuse, and spell their names from the undecoded bytes.
 */
final class DerValue {
  private static final int MAX_VALUES = 1 << 16;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_BYTES = 1 << 16;
  private static final int INDEFINITE = 0x80;

  /** Reads the values of one file, up to a limit. */
  static final class Reader {
    private final Content content;
    private int valuesLeft = MAX_VALUES;

    Reader(Content content) {
      this.content = content;
    }

    DerValue read(long start, long limit) throws IOException, BrokenHeaderException {
      return new DerValue(this, start, limit, 0);
    }
  }

  private final Reader reader;
  private final int tag;
  private final long start;
  private final long body;
  private final long bodyEnd;
  private final long end;

  private DerValue(Reader reader, long start, long limit, int depth)
      throws IOException, BrokenHeaderException {
    require(reader.valuesLeft-- > 0 && depth < MAX_DEPTH, "too many values");
    this.reader = reader;
    this.start = start;
    Struct head = Struct.read(reader.content, start, 2);
    tag = head.u8(0);
    int lengthBytes = Math.max(0, head.u8(1) - INDEFINITE);
    require(lengthBytes <= 7, "a length is too long");
    body = start + 2 + lengthBytes;
    if (head.u8(1) == INDEFINITE) {
      DerValue child = new DerValue(reader, body, limit, depth + 1);
      while (child.tag != 0) {
        child = new DerValue(reader, child.end, limit, depth + 1);
      }
      bodyEnd = child.start;
      end = child.end;
    } else {
      long length = lengthBytes == 0 ? head.u8(1) : 0;
      for (byte digit : reader.content.bytes(start + 2, lengthBytes)) {
        length = (length << 8) | (digit & 0xff);
      }
      bodyEnd = body + length;
      end = bodyEnd;
    }
    require(end <= limit, "a value overruns its parent");
  }

  int tag() {
    return tag;
  }

  List<DerValue> children() throws IOException, BrokenHeaderException {
    List<DerValue> children = new ArrayList<>();
    for (long at = body; at < bodyEnd; ) {
      DerValue child = reader.read(at, bodyEnd);
      children.add(child);
      at = child.end;
    }
    return children;
  }

  DerValue child(int index) throws IOException, BrokenHeaderException {
    DerValue child = reader.read(body, bodyEnd);
    for (int i = 0; i < index; i++) {
      child = reader.read(child.end, bodyEnd);
    }
    return child;
  }

  /** The value with its tag and length. */
  Content encoded() {
    return reader.content.slice(start, end - start);
  }

  byte[] bytes() throws IOException, BrokenHeaderException {
    require(bodyEnd - body <= MAX_BYTES, "a value is too long");
    return reader.content.bytes(body, (int) (bodyEnd - body));
  }

  /** An object identifier in dotted form. */
  String oid() throws IOException, BrokenHeaderException {
    require(bodyEnd - body <= 128, "an identifier is too long");
    StringBuilder dotted = new StringBuilder();
    long arc = 0;
    for (byte digit : bytes()) {
      arc = (arc << 7) | (digit & 0x7f);
      if (digit >= 0) {
        if (dotted.isEmpty()) {
          long first = Math.min(2, arc / 40);
          dotted.append(first);
          arc -= 40 * first;
        }
        dotted.append('.').append(arc);
        arc = 0;
      }
    }
    return dotted.toString();
  }
}
