package dev.sigscan.daemon.internal.standin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The flags of one of ClamAV's programs, and what becomes of each here. */
final class FlagTable {
  private static final int HELP_WIDTH = 78;

  /** What sigscan does with a flag. */
  enum Use {
    HONOURED("Honoured"),
    NO_EFFECT("Accepted, since they change no verdict here"),
    WARNED("Ignored with a warning"),
    ALWAYS_ON("Always on; refused with =no"),
    ALWAYS_OFF("Not supported; refused unless =no"),
    OWN("sigscan's own");

    private final String heading;

    Use(String heading) {
      this.heading = heading;
    }
  }

  /** What a flag takes, with the mark that follows its name in a table. */
  enum Value {
    SWITCH("", "(?i)yes|no|true|false|1|0"),
    TEXT("=", "(?s).+"),
    NUMBER("=N", "\\d+"),
    SIZE("=SIZE", "\\d+[KkMmGg]?");

    private final String mark;
    private final String form;

    Value(String mark, String form) {
      this.mark = mark;
      this.form = form;
    }

    boolean allows(String word) {
      return word.matches(form);
    }

    private static Value marked(String mark) {
      return Arrays.stream(values())
          .filter(value -> value.mark.equals(mark))
          .findAny()
          .orElseThrow();
    }
  }

  /**
   * One flag. Without a value it is a switch, which may be given {@code =yes} or {@code =no}.
   *
   * @param letter the short form; empty if there is none
   */
  record Flag(String name, String letter, Value value, Use use) {
    boolean takesValue() {
      return value != Value.SWITCH;
    }

    /** As the originals name it in messages. */
    String title() {
      return "--" + name + (letter.isEmpty() ? "" : " (-" + letter + ")");
    }
  }

  private final List<Flag> all = new ArrayList<>();

  /** Adds flags written as {@code name} or {@code name/l}, with a {@link Value}'s mark. */
  FlagTable add(Use use, String flags) {
    for (String flag : flags.strip().split("\\s+", -1)) {
      String[] forms = flag.split("/", -1);
      String name = forms[0].replaceFirst("=.*", "");
      Value value = Value.marked(forms[0].substring(name.length()));
      all.add(new Flag(name, forms.length > 1 ? forms[1] : "", value, use));
    }
    return this;
  }

  /** Adds those of another program's flags that this one lacks. */
  FlagTable addMissing(Use use, FlagTable others) {
    for (Flag flag : others.all) {
      if (all.stream().noneMatch(own -> own.name().equals(flag.name()))) {
        all.add(new Flag(flag.name(), flag.letter(), flag.value(), use));
      }
    }
    return this;
  }

  List<Flag> all() {
    return List.copyOf(all);
  }

  Optional<Flag> byLetter(String letter) {
    return all.stream().filter(flag -> flag.letter().equals(letter)).findFirst();
  }

  /** The flag of this name, else all that begin with it. */
  List<Flag> byName(String start) {
    List<Flag> begun = all.stream().filter(flag -> flag.name().startsWith(start)).toList();
    return begun.stream()
        .filter(flag -> flag.name().equals(start))
        .findFirst()
        .map(List::of)
        .orElse(begun);
  }

  String help() {
    StringBuilder text = new StringBuilder();
    for (Use use : Use.values()) {
      List<Flag> flags = all.stream().filter(flag -> flag.use() == use).toList();
      text.append(flags.isEmpty() ? "" : "\n" + use.heading + ":\n ");
      for (Flag flag : flags) {
        String shown =
            " --"
                + flag.name()
                + (flag.takesValue() ? "=X" : "")
                + (flag.letter().isEmpty() ? "" : " (-" + flag.letter() + ")");
        text.append(
                text.length() - text.lastIndexOf("\n") + shown.length() > HELP_WIDTH ? "\n " : "")
            .append(shown);
      }
      text.append(flags.isEmpty() ? "" : "\n");
    }
    return text.toString().stripTrailing();
  }
}
