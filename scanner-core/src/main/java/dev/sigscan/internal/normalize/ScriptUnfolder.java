package dev.sigscan.internal.normalize;

import dev.sigscan.internal.normalize.Tokens.Kind;

/**
 * Undoes simple obfuscation of JavaScript: replaces calls of {@code unescape}, {@code eval} and
 * Dean Edwards's packer on literals by their results.
 */
final class ScriptUnfolder {
  /** Each round opens one level of nesting. */
  private static final int MOST_ROUNDS = 16;

  /** Unpacking can square the size, so it may multiply a batch's text by no more than this. */
  private static final int MOST_GROWTH = 16;

  private static final int MOST_UNPACKED = 1 << 22;

  private final Declarations script;
  private final ScriptLexer lexer;
  private int unpackBudget;

  ScriptUnfolder(Declarations script, ScriptLexer lexer) {
    this.script = script;
    this.lexer = lexer;
  }

  /** Takes the script's tokens and returns them unfolded. */
  Tokens unfold() {
    Tokens tokens = script.take();
    unpackBudget = Math.min(MOST_UNPACKED, MOST_GROWTH * tokens.start(tokens.size()));
    for (int round = 0; round < MOST_ROUNDS && hasCall(tokens); round++) {
      evaluate(unescape(tokens));
      tokens = script.take();
    }
    return tokens;
  }

  private static boolean hasCall(Tokens tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      if (isCall(tokens, i, "unescape")
          || isEval(tokens, i)
          || PackedScript.at(tokens, i) != null) {
        return true;
      }
    }
    return false;
  }

  private static boolean isCall(Tokens tokens, int index, String name) {
    return tokens.is(index + 2, Kind.STRING)
        && tokens.is(index + 1, '(')
        && tokens.is(index, Kind.NAME, name);
  }

  private static boolean isEval(Tokens tokens, int index) {
    return isCall(tokens, index, "eval") && tokens.is(index + 3, ')');
  }

  private static Tokens unescape(Tokens tokens) {
    Tokens result = new Tokens();
    for (int i = 0; i < tokens.size(); ) {
      if (isCall(tokens, i, "unescape")) {
        result.add(
            Kind.STRING, unescape(tokens.text(), tokens.start(i + 2), tokens.end(i + 2)), null);
        i += 4;
      } else {
        result.copy(tokens, i++);
      }
    }
    return result;
  }

  private static ByteRun unescape(byte[] text, int from, int to) {
    ByteRun result = new ByteRun(to - from);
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

  private void evaluate(Tokens tokens) {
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

  private int unpack(Tokens tokens, int start, PackedScript packed) {
    ByteRun source = packed.unpack(tokens, unpackBudget);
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
