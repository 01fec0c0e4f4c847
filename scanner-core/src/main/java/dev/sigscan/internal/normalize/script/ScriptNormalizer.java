package dev.sigscan.internal.normalize.script;

import dev.sigscan.internal.content.Ascii;
import dev.sigscan.internal.normalize.bytes.OutputBuffer;
import dev.sigscan.internal.normalize.script.ScriptTokens.ScriptTokenKind;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Normalises JavaScript: lower case, no comments, literals decoded and joined, variables numbered.
 * A very long script is handled in batches, and nothing is joined or evaluated across two of them.
 */
public final class ScriptNormalizer {
  private static final String END = "</script>";
  private static final byte[] LITERAL = Ascii.table(c -> Ascii.isSpace(c) ? ' ' : Ascii.lower(c));

  private final OutputBuffer out;
  private ScriptParser script = new ScriptParser();
  private ScriptLexer lexer = new ScriptLexer(script);
  private boolean first = true;
  private boolean afterWord;

  public ScriptNormalizer(OutputStream target) {
    out = new OutputBuffer(target);
  }

  public void begin() throws IOException {
    out.put(first ? "<script>" : "\n<script>");
    first = false;
    afterWord = false;
  }

  public void accept(byte[] bytes, int from, int to) throws IOException {
    for (int at = from; at < to; ) {
      at = lexer.accept(bytes, at, to);
      if (script.tokens().isFull()) {
        write(new ScriptDeobfuscator(script, new ScriptLexer(script)).unfold());
      }
    }
  }

  public void end() throws IOException {
    lexer.finish();
    script.closeParentheses();
    ScriptTokens tokens = new ScriptDeobfuscator(script, lexer).unfold();
    write(tokens);
    if (!endsInTag(tokens)) {
      out.put(END);
    }
    script = new ScriptParser();
    lexer = new ScriptLexer(script);
  }

  public void finish() throws IOException {
    out.finish();
  }

  private static boolean endsInTag(ScriptTokens tokens) {
    int last = tokens.size() - 1;
    return tokens.is(last - 3, '<')
        && tokens.is(last - 2, '/')
        && tokens.is(last, '>')
        && tokens.is(last - 1, ScriptTokenKind.NAME)
        && tokens.string(last - 1).equalsIgnoreCase("script");
  }

  private void write(ScriptTokens tokens) throws IOException {
    for (int i = 0; i < tokens.size(); i++) {
      ScriptTokenKind kind = tokens.kind(i);
      boolean word = kind == ScriptTokenKind.NAME || kind == ScriptTokenKind.WORD;
      if (word && afterWord) {
        out.put(' ');
      }
      afterWord = word;
      write(tokens, i, kind == ScriptTokenKind.STRING);
    }
  }

  private void write(ScriptTokens tokens, int index, boolean quoted) throws IOException {
    int from = tokens.start(index);
    int to = tokens.end(index);
    VariableScope scope = tokens.scope(index);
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
