package dev.sigscan.internal.normalize.script;

import dev.sigscan.internal.normalize.bytes.BoundedBytes;
import dev.sigscan.internal.normalize.script.ScriptTokens.ScriptTokenKind;
import dev.sigscan.internal.normalize.script.VariableScope.Expecting;

/**
 * Collects the tokens of JavaScript and numbers the variables that it declares, as loosely as
 * clamscan does.
 */
final class ScriptParser {
  /**
   * These bound time and memory. Past them, a function shares a scope and a name is not changed.
   */
  private static final int DEEPEST = 64;

  private static final int MOST_VARIABLES = 1 << 17;

  private ScriptTokens tokens = new ScriptTokens();
  private VariableScope scope = new VariableScope(null);
  private int variables;
  private long openParentheses;

  ScriptTokens tokens() {
    return tokens;
  }

  /** Returns the tokens so far and starts a new list. */
  ScriptTokens take() {
    ScriptTokens taken = tokens;
    tokens = new ScriptTokens();
    return taken;
  }

  void identifier(BoundedBytes name) {
    if (name.is("var")) {
      scope.expecting = Expecting.VARIABLE;
    } else if (name.is("function")) {
      scope = scope.depth < DEEPEST ? new VariableScope(scope) : scope;
      scope.expecting = Expecting.FUNCTION_NAME;
    } else if (!tokens.is(tokens.size() - 1, '.')) {
      variable(name);
      return;
    }
    tokens.add(ScriptTokenKind.WORD, name, null);
  }

  private void variable(BoundedBytes name) {
    tokens.add(ScriptTokenKind.NAME, name, scope);
    switch (scope.expecting) {
      case VARIABLE, PARAMETER -> {
        declare(name, Expecting.INITIALIZER);
        scope.brackets = 0;
      }
      case FUNCTION_NAME -> declare(name, Expecting.PARAMETER_LIST);
      case PARAMETER_LIST -> scope.expecting = Expecting.STATEMENT;
      default -> {}
    }
  }

  private void declare(BoundedBytes name, Expecting next) {
    if (variables < MOST_VARIABLES) {
      scope.declare(name.array(), name.length(), variables++);
    }
    scope.expecting = next;
  }

  void punctuation(byte[] bytes, int at) {
    tokens.add(ScriptTokenKind.PUNCTUATION, bytes, at, at + 1, null);
    boolean outermost = scope.braces == 0 && scope.brackets == 0;
    switch (bytes[at]) {
      case '(' -> {
        openParentheses++;
        expectIf(inFunctionHead(), Expecting.PARAMETER);
      }
      case ')' -> openParentheses = Math.max(0, openParentheses - 1);
      case ',' ->
          expectIf(outermost && scope.expecting == Expecting.INITIALIZER, Expecting.VARIABLE);
      case ';' -> expectIf(outermost, Expecting.STATEMENT);
      case '[' -> scope.brackets++;
      case ']' -> scope.brackets = Math.max(0, scope.brackets - 1);
      case '{' -> {
        expectIf(inFunctionHead() || scope.expecting == Expecting.PARAMETER, Expecting.STATEMENT);
        scope.braces++;
      }
      case '}' -> {
        scope.braces = Math.max(0, scope.braces - 1);
        if (scope.braces == 0 && scope.parent != null) {
          scope = scope.parent;
        }
      }
      default -> {}
    }
  }

  /** Closes the calls that the script left open, as many as the list has room for. */
  void closeParentheses() {
    byte[] closing = {')'};
    while (openParentheses > 0 && !tokens.isFull()) {
      punctuation(closing, 0);
    }
  }

  private boolean inFunctionHead() {
    return scope.expecting == Expecting.FUNCTION_NAME
        || scope.expecting == Expecting.PARAMETER_LIST;
  }

  private void expectIf(boolean condition, Expecting next) {
    if (condition) {
      scope.expecting = next;
    }
  }
}
