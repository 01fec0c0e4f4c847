package dev.sigscan.daemon.internal.standin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.daemon.internal.config.value.PosixRegex;
import dev.sigscan.daemon.internal.config.value.Sizes;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.standin.FlagTable.Flag;
import dev.sigscan.daemon.internal.standin.FlagTable.Use;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A command line, read as GNU getopt reads it. picocli cannot, since it would take the word after a
 * switch for its value. Each char of a word stands for one byte, so that no path is spoiled.
 */
final class ParsedFlags {
  private static final String UNPARSED = "ERROR: Can't parse command line options";

  private final String program;
  private final FlagTable flags;
  private final Deque<String> rest;
  private final Map<Flag, List<String>> given = new LinkedHashMap<>();
  private final List<String> operands = new ArrayList<>();

  private ParsedFlags(String program, FlagTable flags, List<byte[]> words) {
    this.program = program;
    this.flags = flags;
    this.rest = new ArrayDeque<>(words.stream().map(word -> new String(word, ISO_8859_1)).toList());
  }

  static ParsedFlags parse(String program, FlagTable flags, List<byte[]> words)
      throws UsageException {
    ParsedFlags arguments = new ParsedFlags(program, flags, words);
    for (String word; (word = arguments.rest.poll()) != null; ) {
      if (word.equals("--")) {
        arguments.operands.addAll(arguments.rest);
        arguments.rest.clear();
      } else if (word.startsWith("--")) {
        arguments.readLong(word);
      } else if (word.startsWith("-") && word.length() > 1) {
        arguments.readLetters(word.substring(1));
      } else {
        arguments.operands.add(word);
      }
    }
    arguments.refuseUnsupported();
    return arguments;
  }

  static Path toPath(String word) {
    return RawPaths.of(word.getBytes(ISO_8859_1));
  }

  static String toWord(Path path) {
    return new String(RawPaths.bytes(path), ISO_8859_1);
  }

  /** A word as escaped text. */
  static String shown(String word) {
    return SafeText.of(word.getBytes(ISO_8859_1));
  }

  List<String> operands() {
    return operands;
  }

  /** Whether a switch is on, under any of its names. */
  boolean has(String... names) {
    return Arrays.stream(names)
        .anyMatch(name -> value(name).filter(ParsedFlags::isYes).isPresent());
  }

  boolean isOff(String name) {
    return value(name).isPresent() && !has(name);
  }

  List<String> values(String name) {
    return given.getOrDefault(flags.byName(name).get(0), List.of());
  }

  /** As with the originals, the first of several counts. */
  Optional<String> value(String name) {
    return values(name).stream().findFirst();
  }

  Optional<Path> path(String name) {
    return value(name).map(ParsedFlags::toPath);
  }

  /** A number, which may end in K, M or G. One that is too large is as good as no limit. */
  OptionalLong number(String name) {
    return value(name).stream()
        .mapToLong(word -> word.matches("0+\\D?") ? 0 : Sizes.parse(word).orElse(Long.MAX_VALUE))
        .findAny();
  }

  /** The original passes over one that is faulty, and so scans, or removes, what was excluded. */
  List<Pattern> patterns(String name) throws UsageException {
    try {
      return values(name).stream().map(PosixRegex::compile).toList();
    } catch (PatternSyntaxException e) {
      throw new UsageException(
          "ERROR: --" + name + ": not a regular expression: " + e.getDescription());
    }
  }

  List<String> warnings() {
    return given.keySet().stream()
        .filter(flag -> flag.use() == Use.WARNED)
        .map(flag -> "Ignoring unsupported option " + flag.title())
        .toList();
  }

  private void readLong(String word) throws UsageException {
    String[] parts = word.substring(2).split("=", 2);
    List<Flag> named = flags.byName(parts[0]);
    if (named.size() != 1) {
      throw unknown(
          named.isEmpty()
              ? "unrecognized option `" + word + "'"
              : "option `" + word + "' is ambiguous");
    }
    Flag flag = named.get(0);
    if (parts.length == 1 && flag.takesValue() && rest.isEmpty()) {
      throw incomplete("option `" + word + "' requires an argument");
    }
    add(flag, parts.length > 1 ? parts[1] : flag.takesValue() ? rest.remove() : "yes");
  }

  private void readLetters(String letters) throws UsageException {
    for (int at = 0; at < letters.length(); at++) {
      String letter = letters.substring(at, at + 1);
      Flag flag = flags.byLetter(letter).orElseThrow(() -> unknown("illegal option -- " + letter));
      if (flag.takesValue()) {
        String attached = letters.substring(at + 1);
        if (attached.isEmpty() && rest.isEmpty()) {
          throw incomplete("option requires an argument -- " + letter);
        }
        add(flag, attached.isEmpty() ? rest.remove() : attached);
        return;
      }
      add(flag, "yes");
    }
  }

  private void add(Flag flag, String value) throws UsageException {
    if (!flag.value().allows(value)) {
      throw new UsageException(
          flag.value() == FlagTable.Value.TEXT
              ? "ERROR: Option " + flag.title() + " requires a non-empty string argument"
              : "ERROR: Incorrect argument format for option " + flag.title(),
          UNPARSED);
    }
    given.computeIfAbsent(flag, key -> new ArrayList<>()).add(value);
  }

  private void refuseUnsupported() throws UsageException {
    for (Flag flag : given.keySet()) {
      if (flag.use() == Use.ALWAYS_ON && !has(flag.name())) {
        throw new UsageException(
            "ERROR: sigscan does not support --"
                + flag.name()
                + "=no: it always reads such content");
      } else if (flag.use() == Use.ALWAYS_OFF && has(flag.name())) {
        throw new UsageException("ERROR: sigscan does not support --" + flag.name());
      }
    }
  }

  private static boolean isYes(String word) {
    return word.matches("(?i)yes|true|1");
  }

  private UsageException unknown(String fault) {
    return new UsageException(program + ": " + fault, "ERROR: Unknown option passed", UNPARSED);
  }

  private UsageException incomplete(String fault) {
    return new UsageException(
        program + ": " + fault, "ERROR: Incomplete option passed (missing argument)", UNPARSED);
  }
}
