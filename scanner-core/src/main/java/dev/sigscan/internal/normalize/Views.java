package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import java.io.IOException;
import java.util.Set;

/** Makes the views that clamscan makes of each type of content. */
public final class Views {
  private Views() {}

  /** Hands the sink each view that it wants. */
  public static void produce(FileType type, Content content, ViewSink sink) throws IOException {
    switch (type) {
      case TEXT_ASCII, TEXT_UTF8, TEXT_UTF16LE, TEXT_UTF16BE, SCRIPT -> text(content, sink);
      default -> {}
    }
  }

  private static void text(Content content, ViewSink sink) throws IOException {
    if (sink.wants(Target.TEXT)) {
      try (Spool spool = sink.spool()) {
        PlainText.normalize(content, spool);
        sink.view("text", Set.of(Target.TEXT), spool.content());
      }
    }
  }
}
