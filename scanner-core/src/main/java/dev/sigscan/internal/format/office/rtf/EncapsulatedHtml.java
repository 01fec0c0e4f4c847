package dev.sigscan.internal.format.office.rtf;

import dev.sigscan.internal.content.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.BitSet;

/** Takes an HTML mail out of the RTF in which Outlook wraps it (MS-OXRTFEX). */
final class EncapsulatedHtml {
  private static final int DEEPEST = 1 << 16;

  private final RtfTokenizer tokens;
  private final OutputStream out;

  /** For each open group, whether its text is only for RTF readers. */
  private final BitSet suppressed = new BitSet();

  private long depth;
  private long skippedFrom = Long.MAX_VALUE;
  private boolean starred;

  private EncapsulatedHtml(Content rtf, OutputStream out) {
    tokens = new RtfTokenizer(rtf);
    this.out = out;
  }

  static void write(Content rtf, OutputStream out) throws IOException {
    OutputStream buffered = new BufferedOutputStream(out);
    new EncapsulatedHtml(rtf, buffered).write();
    buffered.flush();
  }

  private void write() throws IOException {
    for (int token; (token = tokens.next()) != RtfTokenizer.END; ) {
      switch (token) {
        case '{' -> {
          boolean inherited = suppressed.get(level());
          depth++;
          suppressed.set(level(), inherited);
        }
        case '}' -> skippedFrom = --depth < skippedFrom ? Long.MAX_VALUE : skippedFrom;
        case RtfTokenizer.WORD -> word(tokens.word());
        case RtfTokenizer.ESCAPED_BYTE, RtfTokenizer.SYMBOL -> text((int) tokens.parameter());
        case RtfTokenizer.STAR, RtfTokenizer.BINARY, '\r', '\n', 0 -> {}
        default -> text(token);
      }
      starred = token == RtfTokenizer.STAR;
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
