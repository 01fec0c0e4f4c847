package dev.sigscan.internal.authoring;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Numbers the lines of all files in one sequence, so that a place takes four bytes. */
public final class LineNumbering {
  /** Each file, by the number of its line 0. */
  private final NavigableMap<Integer, String> files = new TreeMap<>();

  private @Nullable String current;
  private int start;
  private int highest;

  /** Returns a number above 0. Files must come one after the other. */
  public int number(String file, int line) {
    if (!file.equals(current)) {
      current = file;
      start = highest + 1;
      files.put(start, file);
    }
    int number = Math.addExact(start, line);
    highest = Math.max(highest, number);
    return number;
  }

  public String describe(int number) {
    Map.Entry<Integer, String> file = Objects.requireNonNull(files.floorEntry(number));
    return file.getValue() + ":" + (number - file.getKey());
  }
}
