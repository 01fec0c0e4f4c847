package dev.sigscan.daemon.internal.cli.scan;

import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.ScannedMember;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.cli.output.ReportText;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Prints a report's contents for people: a line for each member, indented below its container. */
final class TreeText {
  /** Stands for the scanned file where the index of a container is wanted. */
  private static final int TOP = -1;

  private final Terminal terminal;
  private final Report report;
  private final Map<List<String>, Set<String>> signatures;
  private final Map<List<String>, Set<String>> problemCodes;

  TreeText(Terminal terminal, Report report) {
    this.terminal = terminal;
    this.report = report;
    signatures = byMember(report.hits(), Hit::member, Hit::signature);
    problemCodes = byMember(report.problems(), Problem::member, Problem::code);
  }

  void print() throws IOException {
    List<ScannedMember> contents = report.contents();
    int[] containers = containersOf(contents);
    BitSet last = lastMembers(containers);
    String[] indents = new String[contents.size()];
    for (int i = 0; i < contents.size(); i++) {
      int container = containers[i];
      String indent = container == TOP ? "" : indents[container];
      int depth = container == TOP ? 0 : contents.get(container).member().size();
      terminal.print(indent + (last.get(i) ? "└─ " : "├─ ") + describe(contents.get(i), depth));
      if (i + 1 < contents.size() && containers[i + 1] == i) {
        indents[i] = indent + (last.get(i) ? "   " : "│  ");
      }
    }
    if (report.contentsOmitted() > 0) {
      terminal.print(
          String.format(
              Locale.ROOT,
              "… and %s, scanned but not listed",
              Plural.grouped(report.contentsOmitted(), "more member")));
    }
  }

  /** For each member, the index of the nearest listed member that holds it. */
  private static int[] containersOf(List<ScannedMember> contents) {
    int[] containers = new int[contents.size()];
    for (int i = 0; i < containers.length; i++) {
      // A container comes before its members, so it is the previous member or holds that.
      int candidate = i - 1;
      while (candidate != TOP && !holds(contents.get(candidate), contents.get(i))) {
        candidate = containers[candidate];
      }
      containers[i] = candidate;
    }
    return containers;
  }

  private static boolean holds(ScannedMember outer, ScannedMember inner) {
    int depth = outer.member().size();
    return depth < inner.member().size() && inner.member().subList(0, depth).equals(outer.member());
  }

  /** The members that are the last of their containers. */
  private static BitSet lastMembers(int[] containers) {
    BitSet last = new BitSet();
    Set<Integer> met = new HashSet<>();
    for (int i = containers.length - 1; i >= 0; i--) {
      last.set(i, met.add(containers[i]));
    }
    return last;
  }

  /** The name is quoted, so that it cannot pass for the details that follow it. */
  private String describe(ScannedMember entry, int containerDepth) {
    List<String> member = entry.member();
    String name = String.join(" > ", member.subList(containerDepth, member.size()));
    return String.format(
            Locale.ROOT,
            "\"%s\": %s, %s, sha256 %s",
            SafeText.of(name).replace("\"", "\\\""),
            SafeText.of(entry.type()),
            Plural.of(entry.size(), "byte"),
            SafeText.of(entry.sha256()))
        + remark(Verdict.INFECTED, signatures.getOrDefault(member, Set.of()))
        + remark(Verdict.INCOMPLETE, problemCodes.getOrDefault(member, Set.of()));
  }

  private String remark(Verdict verdict, Set<String> reasons) {
    return reasons.isEmpty()
        ? ""
        : "; "
            + ReportText.label(terminal, verdict)
            + ": "
            + SafeText.of(String.join(", ", reasons));
  }

  private static <T> Map<List<String>, Set<String>> byMember(
      List<T> findings, Function<T, List<String>> member, Function<T, String> word) {
    return findings.stream()
        .collect(
            Collectors.groupingBy(
                member, Collectors.mapping(word, Collectors.toCollection(LinkedHashSet::new))));
  }
}
