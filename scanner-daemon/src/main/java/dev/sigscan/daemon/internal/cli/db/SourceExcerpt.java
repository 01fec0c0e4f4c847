package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.daemon.internal.files.SafeText;

/** Shows a source line with a caret under one column. */
final class SourceExcerpt {
  private static final int WIDTH = 100;
  private static final String CUT = "...";
  private static final String INDENT = "    ";

  private SourceExcerpt() {}

  /** Two escaped lines. Column 0 stands for the line's first word. */
  static String of(String line, int column) {
    int[] characters = line.codePoints().toArray();
    int wanted = column > 0 ? column - 1 : line.length() - line.stripLeading().length();
    int at = Math.min(wanted, characters.length);
    int from = Math.max(0, Math.min(at - WIDTH / 2, characters.length - WIDTH));
    int to = Math.min(characters.length, from + WIDTH);
    String before =
        INDENT + (from > 0 ? CUT : "") + SafeText.of(new String(characters, from, at - from));
    String after =
        SafeText.of(new String(characters, at, to - at)) + (to < characters.length ? CUT : "");
    return before
        + after
        + "\n"
        + " ".repeat(before.codePoints().map(SourceExcerpt::cells).sum())
        + "^";
  }

  /** How many cells a terminal gives a character; the JDK has no table of East Asian widths. */
  private static int cells(int c) {
    if (Character.getType(c) == Character.NON_SPACING_MARK) {
      return 0;
    }
    boolean wide =
        Character.isIdeographic(c)
            || (c >= 0x3000 && c <= 0x33ff)
            || (c >= 0xac00 && c <= 0xd7a3)
            || (c >= 0xff01 && c <= 0xff60)
            || (c >= 0x1f300 && c <= 0x1faff);
    return wide ? 2 : 1;
  }
}
