package dev.sigscan.internal.signature.yaml;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Pattern;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Scope;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.signature.clamav.HexParser;
import dev.sigscan.internal.signature.clamav.LineField;
import dev.sigscan.internal.signature.clamav.OffsetParser;
import dev.sigscan.internal.signature.parse.SequenceBuilder;
import dev.sigscan.internal.signature.parse.SignatureSink;
import dev.sigscan.internal.signature.parse.SyntaxException;
import dev.sigscan.text.Spelling;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The keys of one YAML signature, and the rule that they make. */
final class YamlEntry {
  private static final List<String> KEYS =
      List.of("name", "description", "text", "hex", "ignore-case", "wide", "match", "offset");

  private record Value(String text, YamlPosition spot) {}

  private final Map<String, List<Value>> values = new HashMap<>();
  private final YamlPosition start;
  private @Nullable Value fault;

  /** The value being read, which a fault is blamed on. */
  private YamlPosition current;

  YamlEntry(YamlPosition start) {
    this.start = start;
    current = start;
  }

  static String canonical(String key) {
    return key.strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Starts a key and returns its canonical spelling. */
  String open(String written, YamlPosition spot) {
    String key = canonical(written);
    if (!KEYS.contains(key)) {
      reject(spot, Spelling.unknown("key", written, KEYS));
    } else if (values.put(key, new ArrayList<>()) != null) {
      reject(spot, "'" + key + "' is given twice; for several patterns, write a list");
    }
    return key;
  }

  void add(String key, String text, YamlPosition spot) {
    values.computeIfAbsent(key, unknown -> new ArrayList<>()).add(new Value(text, spot));
  }

  void reject(YamlPosition spot, String reason) {
    fault = fault != null ? fault : new Value(reason, spot);
  }

  void compile(SignatureSink sink) {
    if (fault != null) {
      sink.skipped(fault.spot().line(), fault.spot().column(), fault.text());
      return;
    }
    try {
      sink.add(rule());
    } catch (SyntaxException e) {
      sink.skipped(current.line(), current.columnOf(e), e.reason());
    }
  }

  private Rule rule() throws SyntaxException {
    String name = single("name", "");
    if (name.isEmpty()) {
      throw new SyntaxException(0, "the signature has no 'name'");
    }
    List<Term> terms = terms();
    if (terms.isEmpty()) {
      current = start;
      throw new SyntaxException(0, "the signature has neither 'text' nor 'hex'");
    }
    List<Condition> occurs =
        IntStream.range(0, terms.size()).<Condition>mapToObj(Condition.Occurs::new).toList();
    String match = single("match", "any").toLowerCase(Locale.ROOT);
    return switch (match) {
      case "any" -> new Rule(name, Scope.of(Target.ANY), terms, Condition.any(occurs));
      case "all" -> new Rule(name, Scope.of(Target.ANY), terms, Condition.all(occurs));
      default -> throw new SyntaxException(0, "'match' must be any or all, not '" + match + "'");
    };
  }

  private List<Term> terms() throws SyntaxException {
    Offset offset = OffsetParser.parse(LineField.of(single("offset", "*")), Target.ANY);
    boolean ignoreCase = flag("ignore-case");
    boolean wide = flag("wide");
    List<Term> terms = new ArrayList<>();
    for (String key : List.of("text", "hex")) {
      for (Value value : values.getOrDefault(key, List.of())) {
        current = value.spot();
        List<Pattern> variants = new ArrayList<>();
        for (boolean widened : wide ? List.of(false, true) : List.of(false)) {
          if (key.equals("text")) {
            variants.add(textPattern(value.text(), widened ? UTF_16LE : UTF_8, ignoreCase, offset));
          } else {
            Pattern pattern = HexParser.parse(LineField.of(value.text()), offset, widened);
            variants.add(ignoreCase ? pattern.ignoringCase() : pattern);
          }
        }
        terms.add(new Term.Patterns(variants));
      }
    }
    return terms;
  }

  /** Case is ignored character by character, so that letters outside ASCII work too. */
  private static Pattern textPattern(
      String text, Charset charset, boolean ignoreCase, Offset offset) throws SyntaxException {
    SequenceBuilder sequence = new SequenceBuilder();
    for (int character : text.codePoints().toArray()) {
      List<List<Element>> cases =
          IntStream.of(
                  character, Character.toLowerCase(character), Character.toUpperCase(character))
              .limit(ignoreCase && character > 0x7f ? 3 : 1)
              .distinct()
              .mapToObj(each -> List.<Element>of(MaskedBytes.exact(encode(each, charset))))
              .toList();
      if (cases.size() > 1) {
        sequence.add(Element.Choice.of(cases, false));
        continue;
      }
      MaskedBytes bytes = MaskedBytes.exact(encode(character, charset));
      bytes = ignoreCase && character <= 0x7f ? bytes.ignoringCase() : bytes;
      for (int i = 0; i < bytes.length(); i++) {
        sequence.addByte(bytes.value(i), bytes.mask(i));
      }
    }
    return sequence.pattern(offset, 0);
  }

  private static byte[] encode(int character, Charset charset) {
    return Character.toString(character).getBytes(charset);
  }

  private boolean flag(String key) throws SyntaxException {
    String text = single(key, "false");
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default ->
          throw new SyntaxException(0, "'" + key + "' must be true or false, not '" + text + "'");
    };
  }

  private String single(String key, String otherwise) throws SyntaxException {
    List<Value> given = values.getOrDefault(key, List.of());
    if (given.isEmpty()) {
      return otherwise;
    }
    current = given.get(0).spot();
    if (given.size() > 1) {
      throw new SyntaxException(0, "'" + key + "' takes one value, not a list");
    }
    return given.get(0).text().strip();
  }
}
