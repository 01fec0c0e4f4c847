package dev.sigscan.internal.signature.yara.regex;

import dev.sigscan.internal.regex.PcreExpression;
import dev.sigscan.internal.regex.RegexNode;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.ArrayList;
import java.util.List;

/**
 * Translates YARA's regular expressions. A source is the text between the slashes as written, one
 * character for each byte, and faults are located within it.
 */
public final class YaraRegex {
  private YaraRegex() {}

  /** The term for a string of a rule. At least one of {@code ascii} and {@code wide} is set. */
  public static Term.Regexes strings(
      String source, boolean nocase, boolean dotAll, boolean ascii, boolean wide, boolean fullword)
      throws SyntaxException {
    RegexNode root = RegexParser.parse(source, nocase, dotAll);
    List<Term.Regex> variants = new ArrayList<>();
    if (ascii) {
      variants.add(variant(root, false, fullword));
    }
    if (wide) {
      variants.add(variant(root.widened(), true, fullword));
    }
    return new Term.Regexes(List.copyOf(variants));
  }

  /** The right side of {@code matches}. */
  public static PcreExpression expression(String source, boolean nocase, boolean dotAll)
      throws SyntaxException {
    return PcreExpression.ofYaraOperand(
        PcreWriter.spell(RegexParser.parse(source, nocase, dotAll)));
  }

  private static Term.Regex variant(RegexNode root, boolean wide, boolean fullword) {
    return new Term.Regex(
        PcreExpression.ofYaraString(PcreWriter.spell(root), wide),
        NeedleChooser.choose(root, wide),
        wide,
        fullword);
  }
}
