package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.content.ByteSearch;
import dev.sigscan.internal.normalize.bytes.OutputBuffer;
import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * The fast path of {@link HtmlNormalizer}, for what most HTML consists of: ASCII text, references
 * and whole tags. It stops before anything else, such as a comment, a script or a tag that the
 * chunk cuts off, and leaves that to the state machine, whose output it must equal.
 *
 * <p>No loop tests for the end of its input or output. The last byte of the input is replaced for a
 * while by one that stops them all, and room for the output is made beforehand.
 */
final class CommonHtml {
  private static final int UNCOMMON = -1;
  private static final String DATA = "data:";
  private static final byte SENTINEL = (byte) 0x80;

  /** The output can be twice as long as the input, when a short name becomes a number. */
  private static final int LONGEST_INPUT = OutputBuffer.CAPACITY / 4;

  // The state of text is a shift, which selects one of the low two bytes of an entry of TEXT. That
  // byte holds the next state, and whether the replacement is kept.
  private static final int KEEPS_SPACE = 0;
  private static final int SKIPS_SPACE = 8;
  private static final int KEPT = 5;
  private static final int REPLACEMENT = 16;
  private static final int[] TEXT = new int[256];

  // The bytes of each part of a tag in lower case, and zero for those that end it.
  private static final byte[] NAME = lowerCase(c -> true);
  private static final byte[] ATTRIBUTE = lowerCase(c -> c != '=');
  private static final byte[] VALUE = lowerCase(c -> c != '&' && !isQuote(c));
  private static final boolean[] BLANK = Ascii.set(c -> c == 0 || Ascii.isSpace(c));

  static {
    for (int c = 0; c < TEXT.length; c++) {
      TEXT[c] = textEntry(c);
    }
  }

  private final OutputBuffer markup;
  private final OutputBuffer words;
  private final CharacterReference reference;
  private int state;
  private boolean wordsEndInSpace;

  /** How far the markup's index is ahead of the input's, within the present tag. */
  private int shift;

  /** The link of the present tag, as a range of the input. */
  private int linkFrom;

  private int linkTo;

  CommonHtml(OutputBuffer markup, OutputBuffer words) {
    this.markup = markup;
    this.words = words;
    reference = new CharacterReference(markup);
  }

  /** Normalises a start of the range, which must not be empty, and returns where it stopped. */
  int read(byte[] in, int from, int to, boolean skipSpace, boolean wordsEndInSpace)
      throws IOException {
    int last = Math.min(to, from + LONGEST_INPUT) - 1;
    markup.reserve(2 * LONGEST_INPUT);
    words.reserve(2 * LONGEST_INPUT);
    state = skipSpace ? SKIPS_SPACE : KEEPS_SPACE;
    this.wordsEndInSpace = wordsEndInSpace;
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
    return wordsEndInSpace;
  }

  private int textAndTags(byte[] in, int from, int last) throws IOException {
    int at = from;
    while (true) {
      if (in[at] != '<') {
        int start = markup.length();
        at = text(in, at, last);
        copyToWords(start, markup.length());
      }
      int markupEnd = markup.length();
      shift = markupEnd - at;
      linkFrom = 0;
      linkTo = 0;
      boolean isTag = in[at] == '<';
      int end = isTag ? tag(in, at, markup.array()) : in[at] == '&' ? reference(in, at) : UNCOMMON;
      int next = end == UNCOMMON ? last : isTag ? skipBlanks(in, end) : end;
      // A link counts only once something follows its tag.
      if (next == last) {
        markup.setLength(markupEnd);
        return at;
      }
      markup.setLength(end + shift);
      breakWord(in);
      at = next;
    }
  }

  /** Without branches, because word lengths cannot be predicted. */
  private int text(byte[] in, int from, int last) {
    byte[] out = markup.array();
    int end = markup.length();
    int now = state;
    int at = from;
    for (int entry; at < last && (entry = TEXT[in[at] & 0xff]) != UNCOMMON; at++) {
      out[end] = (byte) (entry >> REPLACEMENT);
      now = entry >> now;
      end += (now >> KEPT) & 1;
    }
    markup.setLength(end);
    state = now;
    return at;
  }

  /** Common text is the same in both views, but for a space at its start. */
  private void copyToWords(int from, int to) {
    if (from < to) {
      byte[] text = markup.array();
      int start = wordsEndInSpace && text[from] == ' ' ? from + 1 : from;
      System.arraycopy(text, start, words.array(), words.length(), to - start);
      words.setLength(words.length() + to - start);
      wordsEndInSpace = skipsSpace();
    }
  }

  /** Puts what stands for a tag or reference among the words: a space, and any link. */
  private void breakWord(byte[] in) {
    byte[] out = words.array();
    int end = words.length();
    out[end] = ' ';
    end += wordsEndInSpace ? 0 : 1;
    if (linkTo > linkFrom) {
      System.arraycopy(in, linkFrom, out, end, linkTo - linkFrom);
      end += linkTo - linkFrom;
      out[end++] = ' ';
    }
    words.setLength(end);
    wordsEndInSpace = true;
    state = KEEPS_SPACE;
  }

  /** Returns the index after the reference, or {@link #UNCOMMON}. */
  private int reference(byte[] in, int from) throws IOException {
    markup.setLength(from + shift);
    reference.begin(null);
    int at = from + 1;
    while (reference.isOpen()) {
      if (in[at] <= 0 || in[at] == '\r') {
        return UNCOMMON;
      }
      at += reference.accept(in[at]) ? 1 : 0;
    }
    shift = markup.length() - at;
    return at;
  }

  /** Returns the index after the tag, or {@link #UNCOMMON}. */
  private int tag(byte[] in, int from, byte[] out) throws IOException {
    int start = from + shift;
    out[start] = '<';
    int name = dropBlanks(in, from + 1);
    int at = copy(NAME, in, name, out, shift);
    int length = at - name + 1;
    int first = in[name] | 0x20;
    if (in[name] == '!' || (first == 's' && isCode(out, start, length))) {
      return UNCOMMON;
    }
    if (in[at] != '>') {
      String link =
          length == 2 && first == 'a' ? " href" : is("<img", out, start, length) ? " src" : "";
      at = isSpaceAt(in, at) ? attributes(in, at, out, link) : UNCOMMON;
      if (at == UNCOMMON) {
        return UNCOMMON;
      }
    }
    out[at + shift] = '>';
    return at + 1;
  }

  /** Returns the index of the closing bracket, or {@link #UNCOMMON}. */
  private int attributes(byte[] in, int from, byte[] out, String linkAttribute) throws IOException {
    boolean wantsLink = !linkAttribute.isEmpty();
    int at = dropBlanks(in, from);
    while (in[at] != '>') {
      int start = at + shift;
      out[start] = ' ';
      shift += in[at] == '=' ? 0 : 1;
      int end = copy(ATTRIBUTE, in, at, out, shift);
      if (in[end] != '=' && in[end] != '>' && !isSpaceAt(in, end)) {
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
  private int value(byte[] in, int from, byte[] out, boolean isLink) throws IOException {
    int quote = isQuote(in[from]) ? in[from] : 0;
    int start = quote == 0 ? from : from + 1;
    out[from + shift] = '"';
    int at = copy(VALUE, in, start, out, shift);
    if (in[start] == 'd' && ByteSearch.startsWith(DATA, in, start, at)) {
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
      } else if (c == '&') {
        // References can spell the start of a data URI.
        at = isLink || at - start < DATA.length() ? UNCOMMON : reference(in, at);
        if (at == UNCOMMON) {
          return UNCOMMON;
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

  private static int textEntry(int c) {
    if (c == 0 || c == '\r') {
      return entry(0, KEEPS_SPACE, SKIPS_SPACE);
    } else if (Ascii.isSpace(c)) {
      return entry(' ', SKIPS_SPACE | 1 << KEPT, SKIPS_SPACE);
    } else if (c < ' ' || c >= 0x80 || c == '<' || c == '&') {
      return UNCOMMON;
    }
    return entry(Ascii.lower(c), KEEPS_SPACE | 1 << KEPT, KEEPS_SPACE | 1 << KEPT);
  }

  private static int entry(int replacement, int keepingSpace, int skippingSpace) {
    return replacement << REPLACEMENT | keepingSpace << KEEPS_SPACE | skippingSpace << SKIPS_SPACE;
  }
}
