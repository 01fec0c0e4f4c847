package dev.sigscan.internal.signature.yara;

import dev.sigscan.internal.signature.Annotations;
import dev.sigscan.internal.signature.clamav.LineText;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Parses one rule. What it has learnt before a fault says whom the fault concerns. */
final class RuleParser {
  private static final Set<String> KEYWORDS =
      Set.of(
          "all",
          "and",
          "any",
          "at",
          "condition",
          "defined",
          "entrypoint",
          "false",
          "filesize",
          "for",
          "global",
          "import",
          "in",
          "include",
          "meta",
          "none",
          "not",
          "of",
          "or",
          "private",
          "rule",
          "strings",
          "them",
          "true");

  String name = "";
  boolean isPrivate;
  boolean isGlobal;

  private final YaraLexer in;
  private final Namespace namespace;
  private final List<String> tags = new ArrayList<>();
  private final List<Annotations.Meta> meta = new ArrayList<>();
  private final RuleStrings strings = new RuleStrings();

  RuleParser(YaraLexer in, Namespace namespace) {
    this.in = in;
    this.namespace = namespace;
  }

  /** Reads up to the name. */
  void head() throws SyntaxException {
    while (in.sees("private") || in.sees("global")) {
      isPrivate |= in.takes("private");
      isGlobal |= in.takes("global");
    }
    in.expect("rule");
  }

  /** Reads the rest, and returns the condition. */
  TypedExpression body() throws SyntaxException {
    int start = in.start();
    name = in.name("the rule's name");
    if (KEYWORDS.contains(name)) {
      throw new SyntaxException(start, "a keyword cannot be a name");
    }
    namespace.declare(name, start);
    if (in.takes(":")) {
      do {
        tags.add(in.name("a tag"));
      } while (in.seesName());
    }
    in.expect("{");
    if (section("meta")) {
      while (in.seesName() && !in.sees("strings") && !in.sees("condition")) {
        metaEntry();
      }
    }
    if (section("strings")) {
      do {
        strings.define(in);
      } while (in.sees("$"));
    }
    if (!section("condition")) {
      throw in.expected("'condition:'");
    }
    ConditionParser parser = new ConditionParser(in, namespace, strings);
    // To the rules that name it, a rule is true or false, and never undefined.
    TypedExpression condition = parser.atLeast(1, List.of(parser.condition()));
    in.expect("}");
    strings.requireAllUsed();
    namespace.define(name, condition);
    return condition;
  }

  Annotations annotations() {
    return new Annotations(List.copyOf(tags), List.copyOf(meta), strings.shown());
  }

  private boolean section(String title) throws SyntaxException {
    boolean present = in.takes(title);
    if (present) {
      in.expect(":");
    }
    return present;
  }

  private void metaEntry() throws SyntaxException {
    String key = in.word();
    in.expect("=");
    Object value;
    if (in.sees("true") || in.sees("false")) {
      value = in.word().equals("true");
    } else if (in.sees("-") || in.seesDigit()) {
      value = in.takes("-") ? -in.integer() : in.integer();
    } else {
      value = LineText.decoded(in.quoted());
    }
    meta.add(new Annotations.Meta(key, value));
  }
}
