package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.BitSet;

/** Takes an HTML mail out of the RTF in which Outlook wraps it (MS-OXRTFEX). */
final class EncapsulatedHtml {
  private static final int DEEPEST = 1 << 16;

  private final RtfTokens tokens;
  private final OutputStream out;

  /** For each open group, whether its text is only for RTF readers. */
  private final BitSet suppressed = new BitSet();

  private long depth;
  private long skippedFrom = Long.MAX_VALUE;
  private boolean starred;

  private EncapsulatedHtml(Content rtf, OutputStream out) {
    tokens = new RtfTokens(rtf);
    this.out = out;
  }

  static void write(Content rtf, OutputStream out) throws IOException {
    OutputStream buffered = new BufferedOutputStream(out);
    new EncapsulatedHtml(rtf, buffered).write();
    buffered.flush();
  }

  private void write() throws IOException {
    for (int token; (token = tokens.next()) != RtfTokens.END; ) {
      switch (token) {
        case '{' -> {
          boolean inherited = suppressed.get(level());
          depth++;
          suppressed.set(level(), inherited);
        }
        case '}' -> skippedFrom = --depth < skippedFrom ? Long.MAX_VALUE : skippedFrom;
        case RtfTokens.WORD -> word(tokens.word());
        case RtfTokens.ESCAPED_BYTE, RtfTokens.SYMBOL -> text((int) tokens.parameter());
        case RtfTokens.STAR, RtfTokens.BINARY, '\r', '\n', 0 -> {}
        default -> text(token);
      }
      starred = token == RtfTokens.STAR;
    }
  }

  private void word(String word) throws IOException {
    switch (word) {
      case "htmlrtf" -> suppressed.set(level(), tokens.parameter() != 0);
      case "htmltag" -> suppressed.clear(level());
      case "par", "line" -> {
        text('\r');
        text('\n');
      }
      case "tab" -> text('\t');
      case "fonttbl", "colortbl", "stylesheet", "pict" -> skipGroup();
      default -> {
        if (starred) {
          skipGroup();
        }
      }
    }
  }

  private void skipGroup() {
    skippedFrom = Math.min(skippedFrom, depth);
  }

  private void text(int c) throws IOException {
    if (depth < skippedFrom && !suppressed.get(level())) {
      out.write(c);
    }
  }

  private int level() {
    return (int) Math.max(0, Math.min(depth, DEEPEST));
  }
}
