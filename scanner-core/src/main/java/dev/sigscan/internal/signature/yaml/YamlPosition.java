package dev.sigscan.internal.signature.yaml;

import dev.sigscan.internal.signature.parse.SyntaxException;

/**
 * Where a key or value starts, from 1.
 *
 * @param verbatim whether the text stands there character by character, unfolded and unescaped
 */
record YamlPosition(int line, int column, boolean verbatim) {
  /** The column of a fault that was found within the text. */
  int columnOf(SyntaxException fault) {
    return verbatim ? column + fault.column() - 1 : column;
  }
}
