package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.Cursor;
import java.io.IOException;

/** Bytes that belong to no member, but may be a file of their own. */
public final class Slack {
  /** Less than this is padding or a ZIP data descriptor, and was matched with the container. */
  private static final int SMALLEST = 25;

  private Slack() {}

  public static void give(Content content, long from, long to, MemberSink sink) throws IOException {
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
