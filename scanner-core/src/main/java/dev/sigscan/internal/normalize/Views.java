package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;

/**
 * Makes the views of a content: the normalised forms of text, HTML and scripts in which clamscan
 * also matches signatures.
 */
public final class Views {
  /** Even, so that no UTF-16 unit is split. */
  static final int CHUNK = 1 << 15;

  /** A view can be far smaller than its content, so more memory is taken only when needed. */
  private static final int MOST_EXPECTED = 1 << 20;

  private Views() {}

  /** Hands the sink each view that it wants. */
  public static void produce(FileType type, Content content, ViewSink sink) throws IOException {
    switch (type) {
      case TEXT_ASCII, TEXT_UTF8, TEXT_UTF16LE, TEXT_UTF16BE, SCRIPT -> text(content, sink);
      case HTML -> html(content, CHUNK, sink);
      case HTML_UTF16 -> wideHtml(content, sink);
      case SCRENC -> encodedScript(content, sink);
      default -> {}
    }
  }

  private static void text(Content content, ViewSink sink) throws IOException {
    if (sink.wants(Target.TEXT)) {
      try (Spool spool = sink.spool().recycling()) {
        spool.expect(Math.min(content.size(), MOST_EXPECTED));
        content.forEachChunk(CHUNK, new TextNormalizer(spool));
        offer("text", spool, sink, Set.of(Target.TEXT));
      }
    }
  }

  private static boolean wantsHtml(ViewSink sink) {
    return sink.wants(Target.HTML) || sink.wants(Target.TEXT) || sink.wantsEmbedded();
  }

  static void html(Content content, int chunkSize, ViewSink sink) throws IOException {
    if (!wantsHtml(sink)) {
      return;
    }
    boolean markup = sink.wants(Target.HTML);
    OutputStream nowhere = OutputStream.nullOutputStream();
    try (Spool noComments = sink.spool().recycling();
        Spool noTags = sink.spool().recycling();
        Spool script = sink.spool().recycling();
        HtmlNormalizer normalizer =
            new HtmlNormalizer(
                markup ? noComments : nowhere,
                markup ? noTags : nowhere,
                markup || sink.wants(Target.TEXT) ? script : nowhere,
                sink)) {
      noComments.expect(markup ? Math.min(content.size(), MOST_EXPECTED) : 0);
      content.forEachChunk(chunkSize, normalizer::accept);
      normalizer.finish();
      offer("html-no-comments", noComments, sink, Set.of(Target.HTML));
      offer("html-no-tags", noTags, sink, Set.of(Target.HTML));
      offer("script", script, sink, Set.of(Target.HTML, Target.TEXT));
    }
  }

  private static void wideHtml(Content content, ViewSink sink) throws IOException {
    if (wantsHtml(sink)) {
      try (Spool narrow = sink.spool()) {
        content.forEachChunk(CHUNK, (chunk, n) -> narrow.write(chunk, 0, narrow(chunk, n)));
        html(narrow.content(), CHUNK, sink);
      }
    }
  }

  /**
   * Makes one byte of each little-endian unit as clamscan does, which is right only for Latin-1.
   */
  private static int narrow(byte[] chunk, int length) {
    for (int i = 0; i < length / 2; i++) {
      chunk[i] = (byte) (chunk[2 * i] + (chunk[2 * i + 1] << 4));
    }
    return length / 2;
  }

  private static void encodedScript(Content content, ViewSink sink) throws IOException {
    if (wantsHtml(sink)) {
      try (Spool decoded = sink.spool()) {
        ScriptEncoderFile.decode(content, decoded);
        if (sink.wantsEmbedded()) {
          sink.embedded("decoded-script", FileType.SCRENC, decoded.content());
        } else {
          html(decoded.content(), CHUNK, sink);
        }
      }
    }
  }

  private static void offer(String name, Spool spool, ViewSink sink, Set<Target> targets)
      throws IOException {
    if (spool.size() > 0) {
      sink.view(name, targets, spool.content());
    }
  }
}
