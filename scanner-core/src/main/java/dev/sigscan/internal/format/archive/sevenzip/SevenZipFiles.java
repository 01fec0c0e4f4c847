package dev.sigscan.internal.format.archive.sevenzip;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.BitSet;

/** The list of files in a 7z header, gone through in order. */
final class SevenZipFiles {
  private static final int END = 0;
  private static final int WITHOUT_DATA = 14;
  private static final int EMPTY_FILES = 15;
  private static final int NAMES = 17;
  private static final int LONGEST_NAME = 2048;
  private static final String NO_NAME = "data";

  private int count;
  private BitSet withoutData = new BitSet();

  /** Of those without data, the ones that are no folders. */
  private BitSet emptyFiles = new BitSet();

  private CharBuffer names = CharBuffer.allocate(0);
  private int next;
  private int nextWithoutData;

  void read(SevenZipHeaderInput in, long withData) throws IOException {
    // A file without data takes a bit.
    count = SevenZipHeaderInput.checked(in.number(), withData + 8 * in.remaining());
    for (long tag; (tag = in.number()) != END; ) {
      ByteBuffer bytes = in.take(in.number());
      if (tag == WITHOUT_DATA) {
        withoutData = new SevenZipHeaderInput(bytes).bits(count);
      } else if (tag == EMPTY_FILES) {
        emptyFiles =
            new SevenZipHeaderInput(bytes).bits((int) Math.min(count, 8L * bytes.remaining()));
      } else if (tag == NAMES && bytes.hasRemaining() && bytes.get() == 0) {
        names = bytes.asCharBuffer();
      }
    }
    SevenZipHeaderInput.require(count - withoutData.cardinality() <= withData);
  }

  /** Gives the empty files that come next to the sink, and names the file with data after them. */
  String nextWithData(MemberSink sink) throws IOException {
    for (; next < count && withoutData.get(next); next++) {
      String name = name();
      if (emptyFiles.get(nextWithoutData++)) {
        sink.content(
            new MemberInfo(name, MemberInfo.UNKNOWN, 0, MemberInfo.UNKNOWN),
            Content.of(new byte[0]));
      }
    }
    next++;
    return name();
  }

  private String name() {
    StringBuilder name = new StringBuilder();
    for (char letter; names.hasRemaining() && (letter = names.get()) != 0; ) {
      if (name.length() < LONGEST_NAME) {
        name.append(letter);
      }
    }
    return name.isEmpty() ? NO_NAME : name.toString();
  }
}
