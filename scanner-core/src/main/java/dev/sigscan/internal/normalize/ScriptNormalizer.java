package dev.sigscan.internal.normalize;

import dev.sigscan.internal.normalize.Tokens.Kind;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Normalises JavaScript: lower case, no comments, literals decoded and joined, variables numbered.
 * A very long script is handled in batches, and nothing is joined or evaluated across two of them.
 */
final class ScriptNormalizer {
  private static final String END = "</script>";
  private static final byte[] LITERAL = Ascii.table(c -> Ascii.isSpace(c) ? ' ' : Ascii.lower(c));

  private final Output out;
  private Declarations script = new Declarations();
  private ScriptLexer lexer = new ScriptLexer(script);
  private boolean first = true;
  private boolean afterWord;

  ScriptNormalizer(OutputStream target) {
    out = new Output(target);
  }

  void begin() throws IOException {
    out.put(first ? "<script>" : "\n<script>");
    first = false;
    afterWord = false;
  }

  void accept(byte[] bytes, int from, int to) throws IOException {
    for (int at = from; at < to; ) {
      at = lexer.accept(bytes, at, to);
      if (script.tokens().isFull()) {
        write(new ScriptUnfolder(script, new ScriptLexer(script)).unfold());
      }
    }
  }

  void end() throws IOException {
    lexer.finish();
    script.closeParentheses();
    Tokens tokens = new ScriptUnfolder(script, lexer).unfold();
    write(tokens);
    if (!endsInTag(tokens)) {
      out.put(END);
    }
    script = new Declarations();
    lexer = new ScriptLexer(script);
  }

  void flush() throws IOException {
    out.flush();
  }

  private static boolean endsInTag(Tokens tokens) {
    int last = tokens.size() - 1;
    return tokens.is(last - 3, '<')
        && tokens.is(last - 2, '/')
        && tokens.is(last, '>')
        && tokens.is(last - 1, Kind.NAME)
        && tokens.string(last - 1).equalsIgnoreCase("script");
  }

  private void write(Tokens tokens) throws IOException {
    for (int i = 0; i < tokens.size(); i++) {
      Kind kind = tokens.kind(i);
      boolean word = kind == Kind.NAME || kind == Kind.WORD;
      if (word && afterWord) {
        out.put(' ');
      }
      afterWord = word;
      write(tokens, i, kind == Kind.STRING);
    }
  }

  private void write(Tokens tokens, int index, boolean quoted) throws IOException {
    int from = tokens.start(index);
    int to = tokens.end(index);
    Scope scope = tokens.scope(index);
    int number = scope == null ? -1 : scope.find(tokens.text(), from, to);
    if (number >= 0) {
      out.put(number < 10 ? "n00" : number < 100 ? "n0" : "n");
      out.put(Integer.toString(number));
    } else if (quoted) {
      out.put('"');
      out.put(tokens.text(), from, to, LITERAL);
      out.put('"');
    } else {
      out.put(tokens.text(), from, to, LITERAL);
    }
  }
}
