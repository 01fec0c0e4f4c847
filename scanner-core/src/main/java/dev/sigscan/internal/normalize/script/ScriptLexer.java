package dev.sigscan.internal.normalize.script;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.normalize.bytes.BoundedBytes;
import dev.sigscan.internal.normalize.script.ScriptTokens.ScriptTokenKind;
import java.nio.charset.StandardCharsets;

/** Splits JavaScript into tokens. Like clamscan, it does not know regular expression literals. */
final class ScriptLexer {
  private enum LexerState {
    BETWEEN,
    IDENTIFIER,
    IDENTIFIER_ESCAPE,
    NUMBER,
    STRING,
    STRING_ESCAPE,
    STRING_HEX,
    SLASH,
    LINE_COMMENT,
    BLOCK_COMMENT
  }

  private static final int LONGEST_TOKEN = 1 << 21;
  private static final int LONGEST_NUMBER = 512;
  private static final byte[] SLASH = {'/'};
  private static final byte[] QUOTE = {'"'};
  private static final boolean[] IDENTIFIER =
      Ascii.set(c -> Ascii.isLetterOrDigit(c) || c == '_' || c == '$');
  private static final boolean[] PUNCTUATION =
      Ascii.set(c -> "!%&()*+,-.:;<=>?[]^{|}~".indexOf(c) >= 0);
  private static final boolean[] IN_STRING = Ascii.set(c -> c != '"' && c != '\'' && c != '\\');

  private final ScriptParser script;
  private final BoundedBytes token = new BoundedBytes(Integer.MAX_VALUE);
  private LexerState state = LexerState.BETWEEN;
  private int quote;
  private int previous;
  private int hexDigits;
  private int hexValue;
  private boolean unicode;
  private boolean fraction;
  private boolean exponent;
  private boolean afterStar;
  private boolean inPieces;

  ScriptLexer(ScriptParser script) {
    this.script = script;
  }

  /** Reads a range, but stops early if the token list is full. Returns where it stopped. */
  int accept(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && !script.tokens().isFull()) {
      at = advance(bytes, at, to);
    }
    return at;
  }

  /** Reads the whole of a range whose length the caller has bounded. */
  void acceptAll(byte[] bytes, int from, int to) {
    for (int at = from; at < to; ) {
      at = advance(bytes, at, to);
    }
  }

  private int advance(byte[] bytes, int at, int to) {
    int next = step(bytes, at, Math.min(to, at + LONGEST_TOKEN - token.length()));
    if (next > at) {
      previous = bytes[next - 1];
    }
    if (token.length() >= LONGEST_TOKEN) {
      addPiece();
    }
    return next;
  }

  /** Ends the input. clamscan keeps an unfinished string, but not a last name or number. */
  void finish() {
    if (inString()) {
      endString();
    }
  }

  private boolean inString() {
    return state == LexerState.STRING
        || state == LexerState.STRING_ESCAPE
        || state == LexerState.STRING_HEX;
  }

  private int step(byte[] bytes, int at, int to) {
    int c = bytes[at] & 0xff;
    return switch (state) {
      case BETWEEN -> between(bytes, at, to);
      case IDENTIFIER -> identifier(bytes, at, to);
      case IDENTIFIER_ESCAPE -> identifierEscape(c, at);
      case NUMBER -> number(c, at);
      case STRING -> string(bytes, at, to);
      case STRING_ESCAPE -> stringEscape(c, at);
      case STRING_HEX -> stringHex(c, at);
      case SLASH -> slash(c, at);
      // Line ends have become spaces by now, so clamscan ends the comment at any space.
      case LINE_COMMENT -> endCommentIf(c == ' ' || c == '\n', at);
      case BLOCK_COMMENT -> blockComment(c, at);
    };
  }

  private int between(byte[] bytes, int at, int to) {
    int c = bytes[at] & 0xff;
    if (PUNCTUATION[c]) {
      script.punctuation(bytes, at);
    } else if (Ascii.isDigit(c)) {
      fraction = false;
      exponent = false;
      state = LexerState.NUMBER;
      return at;
    } else if (IDENTIFIER[c] || c == '\\') {
      state = LexerState.IDENTIFIER;
      return identifier(bytes, at, to);
    } else if (c == '"' || c == '\'') {
      quote = c;
      state = LexerState.STRING;
    } else if (c == '/') {
      state = LexerState.SLASH;
    }
    return at + 1;
  }

  private int identifier(byte[] bytes, int from, int to) {
    int at = Ascii.skip(IDENTIFIER, bytes, from, to);
    token.add(bytes, from, at);
    if (at < to && bytes[at] == '\\') {
      state = LexerState.IDENTIFIER_ESCAPE;
      return at + 1;
    }
    if (at < to) {
      endIdentifier();
    }
    return at;
  }

  private int identifierEscape(int c, int at) {
    if (c == 'u') {
      token.add('\\');
      state = LexerState.IDENTIFIER;
      return at + 1;
    }

    endIdentifier();
    return at;
  }

  private void endIdentifier() {
    if (inPieces) {
      addPiece();
    } else {
      script.identifier(token);
    }
    endToken();
  }

  private int number(int c, int at) {
    boolean point = c == '.' && !fraction;
    boolean power = Ascii.lower(c) == 'e' && fraction && !exponent;
    boolean sign = (c == '+' || c == '-') && Ascii.lower(previous) == 'e';
    if ((Ascii.isDigit(c) || point || power || sign) && token.length() < LONGEST_NUMBER) {
      fraction |= point;
      exponent |= power;
      token.add(c);
      return at + 1;
    }
    String literal = token.toString();
    String spelt = fraction ? ScriptNumbers.real(literal) : ScriptNumbers.integer(literal);
    script
        .tokens()
        .add(
            ScriptTokenKind.WORD,
            spelt.getBytes(StandardCharsets.US_ASCII),
            0,
            spelt.length(),
            null);
    endToken();
    return at;
  }

  private int string(byte[] bytes, int from, int to) {
    int at = Ascii.skip(IN_STRING, bytes, from, to);
    if (at > from) {
      token.add(bytes, from, at);
      return at;
    }
    if (bytes[at] == '\\') {
      state = LexerState.STRING_ESCAPE;
    } else if (closesString(bytes[at])) {
      endString();
    } else {
      token.add(bytes[at]);
    }
    return at + 1;
  }

  /** For clamscan no quote after a backslash closes a string, even if the backslash is escaped. */
  private boolean closesString(int c) {
    return c == quote && previous != '\\';
  }

  private int stringEscape(int c, int at) {
    if (c == 'x' || c == 'u') {
      unicode = c == 'u';
      hexDigits = unicode ? 4 : 2;
      hexValue = 0;
      state = LexerState.STRING_HEX;
    } else {
      int index = "0btnvfr".indexOf(c);
      token.add(index < 0 ? c : "\1\b\t\n\13\f\r".charAt(index));
      state = LexerState.STRING;
    }
    return at + 1;
  }

  private int stringHex(int c, int at) {
    if (closesString(c)) {
      token.add(unicode ? 'u' : 'x');
      endString();
      return at + 1;
    }
    hexValue = (hexValue << 4) | Ascii.hex(c);
    if (--hexDigits == 0) {
      if (unicode) {
        token.addUnit(hexValue & 0xffff);
      } else {
        token.add(hexValue == 0 ? 1 : hexValue);
      }
      state = LexerState.STRING;
    }
    return at + 1;
  }

  private void endString() {
    if (inPieces) {
      token.add('"');
      addPiece();
    } else {
      script.tokens().addString(token);
    }
    endToken();
  }

  private void addPiece() {
    if (!inPieces && inString()) {
      script.tokens().add(ScriptTokenKind.PIECE, QUOTE, 0, 1, null);
    }
    script.tokens().add(ScriptTokenKind.PIECE, token, null);
    token.clear();
    inPieces = true;
  }

  private void endToken() {
    token.clear();
    inPieces = false;
    state = LexerState.BETWEEN;
  }

  private int slash(int c, int at) {
    if (c == '/' || c == '*') {
      state = c == '/' ? LexerState.LINE_COMMENT : LexerState.BLOCK_COMMENT;
      afterStar = false;
      return at + 1;
    }
    script.punctuation(SLASH, 0);
    state = LexerState.BETWEEN;
    return at;
  }

  private int blockComment(int c, int at) {
    boolean ends = afterStar && c == '/';
    afterStar = c == '*';
    return endCommentIf(ends, at);
  }

  private int endCommentIf(boolean ends, int at) {
    if (ends) {
      state = LexerState.BETWEEN;
    }
    return at + 1;
  }
}
