package dev.sigscan.internal.format.archive.tar;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the blocks before a tar header say of its member: a long name, or pax's records. */
final class TarExtensions {
  private static final int LONGEST_NAME = 4096;
  private static final int LONGEST_KEY = 64;
  private static final int LONGEST_NUMBER = 18;

  final SparseMap map = new SparseMap();
  @Nullable String name;
  long size = TarBlock.NO_NUMBER;

  /** The size of a sparse file with its holes. */
  long realSize = TarBlock.NO_NUMBER;

  /** Whether the sparse map stands before the data, as in GNU's format 1.0. */
  boolean mapInData;

  private boolean hasSparseName;

  void readLongName(Content data) throws IOException {
    name = text(new ContentCursor(data), LONGEST_NAME);
  }

  /** Records are "length key=value\n". Readers stop at one that is not. */
  void readPax(Content data) throws IOException {
    ContentCursor in = new ContentCursor(data);
    while (in.remaining() > 0) {
      long start = in.position();
      long end = start + decimal(in);
      String head = in.peek(LONGEST_KEY);
      int equals = head.indexOf('=');
      if (end <= in.position() || end > data.size()) {
        return;
      } else if (equals > 0 && in.position() + equals < end) {
        in.skip(equals + 1);
        readValue(head.substring(0, equals), in, end - 1);
      }
      in.seek(end);
    }
  }

  private void readValue(String key, ContentCursor in, long end) throws IOException {
    switch (key) {
      case "path" -> name = hasSparseName ? name : text(in, end - in.position());
      case "GNU.sparse.name" -> {
        name = text(in, end - in.position());
        hasSparseName = true;
      }
      case "size" -> size = decimal(in);
      case "GNU.sparse.size", "GNU.sparse.realsize" -> realSize = decimal(in);
      case "GNU.sparse.major" -> mapInData = decimal(in) == 1;
      case "GNU.sparse.offset", "GNU.sparse.numbytes", "GNU.sparse.map" -> {
        while (in.position() < end) {
          map.add(decimal(in));
        }
      }
      default -> {}
    }
  }

  private static String text(ContentCursor in, long length) throws IOException {
    String bytes = in.peek((int) Math.max(0, Math.min(length, LONGEST_NAME)));
    return BinaryFields.utf8(bytes.indexOf(0) < 0 ? bytes : bytes.substring(0, bytes.indexOf(0)));
  }

  /** Reads digits and the byte after them. */
  static long decimal(ContentCursor in) throws IOException {
    long value = TarBlock.NO_NUMBER;
    int digits = 0;
    for (int next; (next = in.read()) >= '0' && next <= '9'; ) {
      value = 10 * Math.max(0, value) + next - '0';
      digits += value == 0 ? 0 : 1;
    }
    return digits > LONGEST_NUMBER ? TarBlock.NO_NUMBER : value;
  }
}
