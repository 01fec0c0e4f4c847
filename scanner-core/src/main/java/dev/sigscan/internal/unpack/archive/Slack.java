package dev.sigscan.internal.unpack.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.unpack.Member;
import dev.sigscan.internal.unpack.MemberSink;
import java.io.IOException;

/** Bytes that belong to no member, but may be a file of their own. */
final class Slack {
  /** Less than this is padding or a ZIP data descriptor, and was matched with the container. */
  private static final int SMALLEST = 25;

  private Slack() {}

  static void give(Content content, long from, long to, MemberSink sink) throws IOException {
    if (to - from < SMALLEST) {
      return;
    }
    Cursor cursor = new Cursor(content.slice(from, to - from));
    cursor.skipZeros();
    long start = from + cursor.position();
    if (to - start >= SMALLEST && to - start < content.size()) {
      sink.embedded(Member.named("data at " + start), content.slice(start, to - start), false);
    }
  }
}
