package dev.sigscan.internal.signature.yara;

import dev.sigscan.internal.module.Shape;
import dev.sigscan.internal.module.Shape.Scalar;
import dev.sigscan.internal.signature.SyntaxException;
import dev.sigscan.internal.signature.formula.Access;
import dev.sigscan.internal.signature.formula.Formula;
import dev.sigscan.internal.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Parses the operands that begin with a name: keywords, variables, rules and modules. */
final class NameParser {
  private static final java.util.regex.Pattern READER =
      java.util.regex.Pattern.compile("(u?)int(8|16|32)(be)?");
  private static final Map<String, Typed> KEYWORDS =
      Map.of(
          "true", Typed.leaf(Formula.Constant.TRUE, Scalar.BOOLEAN),
          "false", Typed.leaf(Formula.Constant.FALSE, Scalar.BOOLEAN),
          "filesize", Typed.leaf(Access.Fact.SIZE, Scalar.INTEGER),
          "entrypoint", Typed.leaf(Access.Fact.ENTRY_POINT, Scalar.INTEGER));

  /** The variables of the loops that are open. */
  final Map<String, Typed> variables = new HashMap<>();

  private final Cursor in;
  private final ConditionParser expressions;
  private final Namespace namespace;

  NameParser(Cursor in, ConditionParser expressions, Namespace namespace) {
    this.in = in;
    this.expressions = expressions;
    this.namespace = namespace;
  }

  Typed parse() throws SyntaxException {
    int start = in.start();
    String name = in.name("a value");
    java.util.regex.Matcher reader = READER.matcher(name);
    if (reader.matches()) {
      in.expect("(");
      Typed position = expressions.integer();
      in.expect(")");
      int length = Integer.parseInt(reader.group(2)) / Byte.SIZE;
      Formula read =
          new Access.Read(
              length, reader.group(1).isEmpty(), reader.group(3) != null, position.formula());
      return Typed.of(in, read, Scalar.INTEGER, List.of(position));
    }
    Typed value = KEYWORDS.getOrDefault(name, variables.get(name));
    value = value != null ? value : namespace.resolve(name, start);
    while (true) {
      if (value.type() instanceof Shape.Structure structure && in.takes(".")) {
        value = member(value, structure);
      } else if (value.type() instanceof Shape.Array array && in.takes("[")) {
        value = item(value, expressions.integer(), array.item());
      } else if (value.type() instanceof Shape.Dictionary dictionary && in.takes("[")) {
        Typed key = expressions.expression();
        if (key.type() != Scalar.STRING) {
          throw in.fault("a dictionary's key must be a string");
        }
        value = item(value, key, dictionary.item());
      } else {
        return value;
      }
    }
  }

  private Typed item(Typed owner, Typed key, Shape type) throws SyntaxException {
    in.expect("]");
    return Typed.of(in, new Access.Item(owner.formula(), key.formula()), type, List.of(owner, key));
  }

  private Typed member(Typed owner, Shape.Structure structure) throws SyntaxException {
    int start = in.start();
    String name = in.name("a field's name");
    Long constant = structure.constant(name);
    Shape field = structure.field(name);
    if (!structure.names().contains(name)) {
      String advice =
          Spelling.nearest(name, structure.names())
              .map(meant -> "; did you mean '" + meant + "'?")
              .orElse("");
      throw new SyntaxException(
          start, "the field '" + name + "' is unknown or not supported" + advice);
    } else if (constant != null) {
      return Typed.constant(constant);
    } else if (field != null && !in.sees("(")) {
      return Typed.of(in, new Access.Field(owner.formula(), name), field, List.of(owner));
    }
    List<Typed> arguments = arguments();
    String letters =
        arguments.stream()
            .map(each -> each.typeName().substring(0, 1))
            .collect(Collectors.joining());
    for (String spelled : List.of(letters, letters.replace('b', 'i'), letters.replace('i', 'b'))) {
      String signature = name + "(" + spelled + ")";
      Scalar result = structure.function(signature);
      if (result != null) {
        Formula call = new Access.Call(owner.formula(), signature, Typed.formulas(arguments));
        arguments.add(owner);
        return Typed.of(in, call, result, arguments);
      }
    }
    throw new SyntaxException(
        start,
        "'"
            + name
            + "' does not take the arguments "
            + arguments.stream().map(Typed::typeName).toList());
  }

  private List<Typed> arguments() throws SyntaxException {
    List<Typed> arguments = new ArrayList<>();
    in.expect("(");
    if (!in.sees(")")) {
      do {
        arguments.add(expressions.expression());
      } while (in.takes(","));
    }
    in.expect(")");
    return arguments;
  }
}
