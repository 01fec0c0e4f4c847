package dev.sigscan.internal.normalize.script;

import dev.sigscan.internal.normalize.bytes.BoundedBytes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A list of JavaScript tokens, in flat arrays. */
final class ScriptTokens {
  enum ScriptTokenKind {
    /** An identifier that may name a variable. */
    NAME,
    /** A keyword, number or property name. */
    WORD,
    STRING,
    PUNCTUATION,
    /** A piece of a very long token, which is written as it is. */
    PIECE
  }

  private static final int BATCH_TOKENS = 1 << 18;
  private static final int BATCH_BYTES = 1 << 21;

  private final BoundedBytes text = new BoundedBytes(Integer.MAX_VALUE);
  private ScriptTokenKind[] kinds = new ScriptTokenKind[64];
  private int[] ends = new int[64];
  private @Nullable VariableScope[] scopes = new VariableScope[64];
  private int size;

  int size() {
    return size;
  }

  /** Whether the list is as long as should be held in memory. */
  boolean isFull() {
    return size >= BATCH_TOKENS || text.length() >= BATCH_BYTES;
  }

  byte[] text() {
    return text.array();
  }

  int start(int index) {
    return index == 0 ? 0 : ends[index - 1];
  }

  int end(int index) {
    return ends[index];
  }

  ScriptTokenKind kind(int index) {
    return kinds[index];
  }

  @Nullable VariableScope scope(int index) {
    return scopes[index];
  }

  String string(int index) {
    return new String(text(), start(index), end(index) - start(index), StandardCharsets.ISO_8859_1);
  }

  boolean is(int index, ScriptTokenKind kind) {
    return index >= 0 && index < size && kinds[index] == kind;
  }

  boolean is(int index, char punctuation) {
    return is(index, ScriptTokenKind.PUNCTUATION) && text()[start(index)] == punctuation;
  }

  boolean is(int index, ScriptTokenKind kind, String word) {
    return is(index, kind)
        && end(index) - start(index) == word.length()
        && text.has(start(index), word);
  }

  void add(ScriptTokenKind kind, byte[] bytes, int from, int to, @Nullable VariableScope scope) {
    if (size == ends.length) {
      kinds = Arrays.copyOf(kinds, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
      scopes = Arrays.copyOf(scopes, 2 * size);
    }
    text.add(bytes, from, to);
    kinds[size] = kind;
    scopes[size] = scope;
    ends[size++] = text.length();
  }

  void add(ScriptTokenKind kind, BoundedBytes bytes, @Nullable VariableScope scope) {
    add(kind, bytes.array(), 0, bytes.length(), scope);
  }

  void copy(ScriptTokens source, int index) {
    add(
        source.kind(index),
        source.text(),
        source.start(index),
        source.end(index),
        source.scope(index));
  }

  /** Adds a string, joining it to the one before if only a plus sign lies between them. */
  void addString(BoundedBytes string) {
    if (is(size - 1, '+') && is(size - 2, ScriptTokenKind.STRING)) {
      size--;
      text.truncate(ends[size - 1]);
      text.add(string.array(), 0, string.length());
      ends[size - 1] = text.length();
    } else {
      add(ScriptTokenKind.STRING, string, null);
    }
  }
}
