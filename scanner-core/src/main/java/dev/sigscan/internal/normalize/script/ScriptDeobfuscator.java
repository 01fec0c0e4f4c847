package dev.sigscan.internal.normalize.script;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.normalize.bytes.BoundedBytes;
import dev.sigscan.internal.normalize.script.ScriptTokens.ScriptTokenKind;

/**
 * Undoes simple obfuscation of JavaScript: replaces calls of {@code unescape}, {@code eval} and
 * Dean Edwards's packer on literals by their results.
 */
final class ScriptDeobfuscator {
  /** Each round opens one level of nesting. */
  private static final int MOST_ROUNDS = 16;

  /** Unpacking can square the size, so it may multiply a batch's text by no more than this. */
  private static final int MOST_GROWTH = 16;

  private static final int MOST_UNPACKED = 1 << 22;

  private final ScriptParser script;
  private final ScriptLexer lexer;
  private int unpackBudget;

  ScriptDeobfuscator(ScriptParser script, ScriptLexer lexer) {
    this.script = script;
    this.lexer = lexer;
  }

  /** Takes the script's tokens and returns them unfolded. */
  ScriptTokens unfold() {
    ScriptTokens tokens = script.take();
    unpackBudget = Math.min(MOST_UNPACKED, MOST_GROWTH * tokens.start(tokens.size()));
    for (int round = 0; round < MOST_ROUNDS && hasCall(tokens); round++) {
      evaluate(unescape(tokens));
      tokens = script.take();
    }
    return tokens;
  }

  private static boolean hasCall(ScriptTokens tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      if (isCall(tokens, i, "unescape")
          || isEval(tokens, i)
          || PackedScript.at(tokens, i) != null) {
        return true;
      }
    }
    return false;
  }

  private static boolean isCall(ScriptTokens tokens, int index, String name) {
    return tokens.is(index + 2, ScriptTokenKind.STRING)
        && tokens.is(index + 1, '(')
        && tokens.is(index, ScriptTokenKind.NAME, name);
  }

  private static boolean isEval(ScriptTokens tokens, int index) {
    return isCall(tokens, index, "eval") && tokens.is(index + 3, ')');
  }

  private static ScriptTokens unescape(ScriptTokens tokens) {
    ScriptTokens result = new ScriptTokens();
    for (int i = 0; i < tokens.size(); ) {
      if (isCall(tokens, i, "unescape")) {
        result.add(
            ScriptTokenKind.STRING,
            unescape(tokens.text(), tokens.start(i + 2), tokens.end(i + 2)),
            null);
        i += 4;
      } else {
        result.copy(tokens, i++);
      }
    }
    return result;
  }

  private static BoundedBytes unescape(byte[] text, int from, int to) {
    BoundedBytes result = new BoundedBytes(to - from);
    for (int at = from; at < to; ) {
      boolean escape = text[at] == '%' && at + 1 < to;
      int unit = escape && text[at + 1] == 'u' ? hex(text, at + 2, 4, to) : -1;
      int octet = escape ? hex(text, at + 1, 2, to) : -1;
      if (unit >= 0) {
        result.addUnit(unit);
      } else {
        result.add(octet >= 0 ? Math.max(1, octet) : text[at]);
      }
      at += unit >= 0 ? 6 : octet >= 0 ? 3 : 1;
    }
    return result;
  }

  /** The value of some hexadecimal digits; negative if they are not all there. */
  private static int hex(byte[] text, int from, int digits, int to) {
    int value = 0;
    for (int i = from; i < from + digits; i++) {
      value = (value << 4) | (i < to ? Ascii.hex(text[i]) : -1);
    }
    return value;
  }

  private void evaluate(ScriptTokens tokens) {
    for (int i = 0; i < tokens.size(); ) {
      PackedScript packed = PackedScript.at(tokens, i);
      if (packed != null) {
        i = unpack(tokens, i, packed);
      } else if (isEval(tokens, i)) {
        lexer.acceptAll(tokens.text(), tokens.start(i + 2), tokens.end(i + 2));
        i += 5; // clamscan also drops the token after the call.
      } else {
        script.tokens().copy(tokens, i++);
      }
    }
  }

  private int unpack(ScriptTokens tokens, int start, PackedScript packed) {
    BoundedBytes source = packed.unpack(tokens, unpackBudget);
    unpackBudget -= source.length();
    for (int i = start; i < (source.isFull() ? packed.to() : packed.from()); i++) {
      script.tokens().copy(tokens, i);
    }
    if (!source.isFull()) {
      lexer.acceptAll(source.array(), 0, source.length());
    }
    return packed.to();
  }
}
