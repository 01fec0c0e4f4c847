package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * A command line for an original and its stand-in, with every way in which the two may differ.
 *
 * <p>In a line, {@code @} is the folder of files, {@code %} the folder of configurations, and
 * {@code <name} pipes a file in. Without {@code -d} or {@code -c} it gets the test's own. One that
 * begins with {@code $} is run by a shell. Indented lines may follow:
 *
 * <pre>
 * after SCRIPT         changes the files first
 * - LINE               only the original's outcome has this line; "..." stands for any end
 * + LINE               only the stand-in's has it
 * unread NAME (WHY)    the stand-in warns of this file, and counts it in the summary
 * each find once       the original repeats a find, and the stand-in does not
 * finds in any order   the files of a folder are scanned side by side
 * </pre>
 */
record ComparedLine(String command, List<String> notes) {
  ComparedLine {
    assertThat(notes)
        .allMatch(
            note -> note.matches("(after|-|\\+|unread) .+|each find once|finds in any order"));
  }

  static List<ComparedLine> parse(String text) {
    return Arrays.stream(text.replaceAll("(?m)^(#.*)?\n", "").split("\n(?! )"))
        .map(entry -> entry.lines().map(String::strip).toList())
        .map(lines -> new ComparedLine(lines.get(0), lines.subList(1, lines.size())))
        .toList();
  }

  List<String> notes(String keyword) {
    return notes.stream()
        .filter(note -> note.startsWith(keyword + " "))
        .map(note -> note.substring(keyword.length() + 1))
        .toList();
  }

  boolean needsRoot() {
    return command.contains("$OTHER")
        || notes("after").stream().anyMatch(script -> script.contains("chown"));
  }

  /** Each stated difference must be there, and no other. */
  void compare(List<String> original, List<String> standIn) {
    List<String> expected = original;
    if (notes.contains("each find once")) {
      expected = original.stream().distinct().toList();
      assertThat(expected).as(command).isNotEqualTo(original);
    }
    List<String> extras = new ArrayList<>(notes("+"));
    extras.addAll(unreadLines(standIn.stream().anyMatch(line -> line.startsWith("log:"))));
    assertThat(String.join("\n", ordered(without(standIn, extras))))
        .as(command)
        .isEqualTo(String.join("\n", ordered(without(expected, notes("-")))));
  }

  private List<String> unreadLines(boolean logged) {
    List<String> lines = new ArrayList<>();
    List<String> unread = notes("unread");
    for (String file : unread) {
      String warning = "WARNING: " + file.replace(" (", ": Not read in full (");
      lines.addAll(
          logged ? List.of("err: " + warning, "log: " + warning) : List.of("err: " + warning));
    }
    if (!unread.isEmpty()) {
      String count = "Not read in full: " + unread.size();
      lines.addAll(logged ? List.of("out: " + count, "log: " + count) : List.of("out: " + count));
    }
    return lines;
  }

  private List<String> without(List<String> outcome, List<String> stated) {
    List<String> rest = new ArrayList<>(outcome);
    for (String line : stated) {
      String start = line.replaceFirst("\\.\\.\\.$", "");
      Optional<String> match =
          rest.stream()
              .filter(each -> start.equals(line) ? each.equals(line) : each.startsWith(start))
              .findFirst();
      assertThat(match)
          .as("%s%nshould give '%s' among%n%s", command, line, String.join("\n", outcome))
          .isPresent();
      rest.remove(match.orElseThrow());
    }
    return rest;
  }

  private List<String> ordered(List<String> outcome) {
    if (!notes.contains("finds in any order")) {
      return outcome;
    }
    Iterator<String> finds =
        outcome.stream().filter(line -> line.endsWith(" FOUND")).sorted().iterator();
    return outcome.stream().map(line -> line.endsWith(" FOUND") ? finds.next() : line).toList();
  }

  @Override
  public String toString() {
    return command;
  }
}
