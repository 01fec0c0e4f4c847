package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.content.ByteSearch;
import dev.sigscan.internal.normalize.bytes.OutputBuffer;
import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * The fast path of {@link HtmlNormalizer}, for what most HTML consists of: ASCII text and whole
 * tags. It stops before anything else, such as a reference, a comment, a script or a tag that the
 * chunk cuts off, and leaves that to the state machine, whose output it must equal.
 *
 * <p>No loop tests for the end of its input or output. The last byte of the input is replaced for a
 * while by one that stops them all, and room for the output is made beforehand.
 */
final class CommonHtml {
  private static final int UNCOMMON = -1;
  private static final byte SENTINEL = (byte) 0x80;

  /** A byte gives at most two, when a space is put before an attribute. */
  private static final int LONGEST_INPUT = OutputBuffer.CAPACITY / 4;

  // The state of text is a shift, which selects one of the low four bytes of an entry of TEXT.
  // That byte holds the next state, and whether each view grows.
  private static final int SKIPS_SPACE = 8;
  private static final int AFTER_WORD_BREAK = 16;
  private static final int MARKUP_GROWS = 6;
  private static final int WORDS_GROW = 7;
  private static final int MARKUP_BYTE = 32;
  private static final int WORDS_BYTE = 40;
  private static final long[] TEXT = new long[256];

  // The bytes of each part of a tag in lower case, and zero for those that end it.
  private static final byte[] NAME = lowerCase(c -> true);
  private static final byte[] ATTRIBUTE = lowerCase(c -> c != '=');
  private static final byte[] VALUE = lowerCase(c -> c != '&' && !isQuote(c));
  private static final boolean[] BLANK = Ascii.set(c -> c == 0 || Ascii.isSpace(c));

  static {
    for (int c = 0; c < TEXT.length; c++) {
      TEXT[c] = c >= 0x80 || c == '<' || c == '&' ? UNCOMMON : textEntry(c);
    }
  }

  private final OutputBuffer markup;
  private final OutputBuffer words;
  private int state;

  /** How far the markup's index is ahead of the input's, within the present tag. */
  private int shift;

  /** The link of the present tag, as a range of the input. */
  private int linkFrom;

  private int linkTo;

  CommonHtml(OutputBuffer markup, OutputBuffer words) {
    this.markup = markup;
    this.words = words;
  }

  /** Normalises a start of the range, which must not be empty, and returns where it stopped. */
  int read(byte[] in, int from, int to, boolean skipSpace, boolean wordsEndInSpace)
      throws IOException {
    int last = Math.min(to, from + LONGEST_INPUT) - 1;
    markup.reserve(2 * LONGEST_INPUT);
    words.reserve(2 * LONGEST_INPUT);
    state = (skipSpace ? SKIPS_SPACE : 0) | (wordsEndInSpace ? AFTER_WORD_BREAK : 0);
    byte saved = in[last];
    in[last] = SENTINEL;
    int at = textAndTags(in, from, last);
    in[last] = saved;
    return at;
  }

  boolean skipsSpace() {
    return (state & SKIPS_SPACE) != 0;
  }

  boolean wordsEndInSpace() {
    return (state & AFTER_WORD_BREAK) != 0;
  }

  private int textAndTags(byte[] in, int from, int last) {
    int at = from;
    while (true) {
      if (in[at] != '<') {
        at = text(in, at, last);
      }
      int afterTag = in[at] == '<' ? tag(in, at, markup.array(), markup.length()) : UNCOMMON;
      int next = afterTag == UNCOMMON ? last : skipBlanks(in, afterTag);
      // A link counts only once something follows its tag.
      if (next == last) {
        return at;
      }
      keepTag(in, afterTag);
      at = next;
    }
  }

  /** Without branches, because word lengths cannot be predicted. */
  private int text(byte[] in, int from, int last) {
    byte[] markupBytes = markup.array();
    byte[] wordBytes = words.array();
    int markupEnd = markup.length();
    int wordsEnd = words.length();
    int now = state;
    int at = from;
    for (long entry; at < last && (entry = TEXT[in[at] & 0xff]) >= 0; at++) {
      markupBytes[markupEnd] = (byte) (entry >> MARKUP_BYTE);
      wordBytes[wordsEnd] = (byte) (entry >> WORDS_BYTE);
      now = (int) (entry >> now);
      markupEnd += (now >> MARKUP_GROWS) & 1;
      wordsEnd += (now >> WORDS_GROW) & 1;
    }
    markup.setLength(markupEnd);
    words.setLength(wordsEnd);
    state = now;
    return at;
  }

  private void keepTag(byte[] in, int afterTag) {
    markup.setLength(afterTag + shift);
    byte[] wordBytes = words.array();
    int wordsEnd = words.length();
    wordBytes[wordsEnd] = ' ';
    wordsEnd += (~state & AFTER_WORD_BREAK) / AFTER_WORD_BREAK;
    if (linkTo > linkFrom) {
      System.arraycopy(in, linkFrom, wordBytes, wordsEnd, linkTo - linkFrom);
      wordsEnd += linkTo - linkFrom;
      wordBytes[wordsEnd++] = ' ';
    }
    words.setLength(wordsEnd);
    state = AFTER_WORD_BREAK;
  }

  /** Returns the index after the tag, or {@link #UNCOMMON}. */
  private int tag(byte[] in, int from, byte[] out, int outFrom) {
    shift = outFrom - from;
    linkFrom = 0;
    linkTo = 0;
    int at = copy(NAME, in, from, out, shift);
    int length = at - from;
    int first = out[outFrom + 1];
    if (length == 1 || first == '!' || (first == 's' && isCode(out, outFrom, length))) {
      return UNCOMMON;
    }
    if (in[at] != '>') {
      String link =
          length == 2 && first == 'a' ? " href" : is("<img", out, outFrom, length) ? " src" : "";
      at = isSpaceAt(in, at) ? attributes(in, at, out, link) : UNCOMMON;
      if (at == UNCOMMON) {
        return UNCOMMON;
      }
    }
    out[at + shift] = '>';
    return at + 1;
  }

  /** Returns the index of the closing bracket, or {@link #UNCOMMON}. */
  private int attributes(byte[] in, int from, byte[] out, String linkAttribute) {
    boolean wantsLink = !linkAttribute.isEmpty();
    int at = dropBlanks(in, from);
    while (in[at] != '>') {
      int start = at + shift++;
      out[start] = ' ';
      int end = copy(ATTRIBUTE, in, at, out, shift);
      if (end == at || !(in[end] == '=' || in[end] == '>' || isSpaceAt(in, end))) {
        return UNCOMMON;
      }
      boolean isLink = wantsLink && is(linkAttribute, out, start, end - at + 1);
      wantsLink &= !isLink;
      at = dropBlanks(in, end);
      if (in[at] == '=') {
        out[at + shift] = '=';
        at = value(in, dropBlanks(in, at + 1), out, isLink);
        if (at == UNCOMMON) {
          return UNCOMMON;
        }
        at = dropBlanks(in, at);
      }
    }
    return at;
  }

  /** Returns the index after the value, or {@link #UNCOMMON}. */
  private int value(byte[] in, int from, byte[] out, boolean isLink) {
    int quote = isQuote(in[from]) ? in[from] : 0;
    int start = quote == 0 ? from : from + 1;
    out[from + shift] = '"';
    int at = copy(VALUE, in, start, out, shift);
    if (in[start] == 'd' && ByteSearch.startsWith("data:", in, start, at)) {
      return UNCOMMON;
    }
    if (isLink) {
      if (at - from >= HtmlTag.LONGEST || (quote == 0 ? isQuote(in[at]) : in[at] != quote)) {
        return UNCOMMON;
      }
      linkFrom = start;
      linkTo = at;
    }
    while (true) {
      int c = in[at];
      if (isQuote(c)) {
        out[at++ + shift] = '"';
        if (c == quote) {
          return at;
        }
      } else if (c != '>' && !isSpaceAt(in, at)) {
        return UNCOMMON;
      } else if (quote == 0) {
        return at;
      } else {
        // For clamscan a value stops being quoted at its first space or '>'.
        out[at + shift] = (byte) (c == '\n' || c == '\r' ? ' ' : c);
        quote = 0;
        at = dropBlanks(in, at + 1);
      }
      at = copy(VALUE, in, at, out, shift);
    }
  }

  private static int copy(byte[] part, byte[] in, int from, byte[] out, int shift) {
    int at = from;
    for (byte lower; (lower = part[in[at] & 0xff]) != 0; at++) {
      out[at + shift] = lower;
    }
    return at;
  }

  private int dropBlanks(byte[] in, int from) {
    int at = skipBlanks(in, from);
    shift -= at - from;
    return at;
  }

  private static int skipBlanks(byte[] in, int from) {
    int at = from;
    while (BLANK[in[at] & 0xff]) {
      at++;
    }
    return at;
  }

  /** A carriage return by itself is no space: it is dropped, and what is around it is joined. */
  private static boolean isSpaceAt(byte[] in, int at) {
    return in[at] == '\r' ? in[at + 1] == '\n' : Ascii.isSpace(in[at]);
  }

  private static boolean isQuote(int c) {
    return c == '"' || c == '\'';
  }

  private static boolean isCode(byte[] out, int from, int length) {
    return is("<script", out, from, length) || is("<style", out, from, length);
  }

  private static boolean is(String word, byte[] out, int from, int length) {
    return length == word.length() && ByteSearch.startsWith(word, out, from, from + length);
  }

  private static byte[] lowerCase(IntPredicate member) {
    return Ascii.table(
        c -> c < 0x80 && c != '>' && !Ascii.isSpace(c) && member.test(c) ? Ascii.lower(c) : 0);
  }

  private static long textEntry(int c) {
    long markupByte = Ascii.isSpace(c) ? ' ' : Ascii.lower(c);
    long wordsByte = c > ' ' ? markupByte : ' ';
    long entry = markupByte << MARKUP_BYTE | wordsByte << WORDS_BYTE;
    for (int state = 0; state < Integer.SIZE; state += Byte.SIZE) {
      entry |= (long) textTransition(state, c) << state;
    }
    return entry;
  }

  private static int textTransition(int state, int c) {
    if (c == 0 || c == '\r' || (Ascii.isSpace(c) && (state & SKIPS_SPACE) != 0)) {
      return state;
    }
    int next = c > ' ' ? 0 : AFTER_WORD_BREAK | (Ascii.isSpace(c) ? SKIPS_SPACE : 0);
    boolean wordsGrow = c > ' ' || (state & AFTER_WORD_BREAK) == 0;
    return next | 1 << MARKUP_GROWS | (wordsGrow ? 1 << WORDS_GROW : 0);
  }
}
