package dev.sigscan.internal.normalize.script;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.normalize.bytes.BoundedBytes;
import dev.sigscan.internal.normalize.script.ScriptTokens.ScriptTokenKind;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a call to the {@code function(p,a,c,k,e,d)} that Dean Edwards's packer writes.
 *
 * @param from the index of the first argument
 * @param to the index of the bracket after the last
 */
record PackedScript(int from, int to) {
  /** The unpacking function and its arguments are far shorter than this many tokens. */
  private static final int LONGEST = 512;

  private static final String DIGITS =
      "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

  /** The call whose {@code function} keyword is at the index, or null. */
  static @Nullable PackedScript at(ScriptTokens tokens, int index) {
    if (!tokens.is(index, ScriptTokenKind.WORD, "function")
        || !hasPackerParameters(tokens, index + 2)) {
      return null;
    }
    int from = closing(tokens, index + 14, '{', '}') + 2;
    int to = closing(tokens, from - 1, '(', ')');
    boolean usual =
        from > index
            && to > from + 6
            && tokens.is(from, ScriptTokenKind.STRING)
            && tokens.is(from + 2, ScriptTokenKind.WORD)
            && tokens.is(from + 6, ScriptTokenKind.STRING);
    return usual ? new PackedScript(from, to) : null;
  }

  /** The source, or as much of it as fits the limit. */
  BoundedBytes unpack(ScriptTokens tokens, int limit) {
    String payload = tokens.string(from);
    String base = tokens.string(from + 2);
    int radix = base.matches("\\d{1,3}") ? Integer.parseInt(base) : DIGITS.length();
    String[] words = tokens.string(from + 6).split("\\|", -1);
    BoundedBytes source = new BoundedBytes(limit);
    for (int at = 0; at < payload.length() && !source.isFull(); ) {
      int end = at;
      long index = 0;
      for (; end < payload.length() && Ascii.isLetterOrDigit(payload.charAt(end)); end++) {
        index = Math.min(words.length, index * radix + DIGITS.indexOf(payload.charAt(end)));
      }
      boolean known = end > at && index < words.length && !words[(int) index].isEmpty();
      end = Math.max(end, at + 1);
      (known ? words[(int) index] : payload.substring(at, end)).chars().forEach(source::add);
      at = end;
    }
    return source;
  }

  private static boolean hasPackerParameters(ScriptTokens tokens, int first) {
    for (int i = 0; i < 5; i++) {
      if (!tokens.is(first + 2 * i, ScriptTokenKind.NAME, "packe".substring(i, i + 1))) {
        return false;
      }
    }
    return tokens.is(first + 10, ScriptTokenKind.NAME, "d")
        || tokens.is(first + 10, ScriptTokenKind.NAME, "r");
  }

  /** The index of the bracket that closes the one at {@code start}, or -1. */
  private static int closing(ScriptTokens tokens, int start, char open, char close) {
    int depth = 0;
    for (int i = start; i < start + LONGEST; i++) {
      depth += tokens.is(i, open) ? 1 : tokens.is(i, close) ? -1 : 0;
      if (depth <= 0) {
        return i > start ? i : -1;
      }
    }
    return -1;
  }
}
