package dev.sigscan.internal.format.pdf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a PDF's objects, trailers and stream ends are. They are found by their keywords, because
 * the cross-reference table omits objects that are hidden or replaced.
 */
final class PdfIndex {
  /** An object, whose value starts at {@code position}. */
  record Header(long number, int generation, long position) {}

  private static final int BLOCK = 1 << 16;
  private static final int LOOK_BACK = 256;
  private static final int SHORT_LOOK = 20;
  private static final String GAP = "(?:[\\s\\x00]|%[^\\r\\n]*+)";
  private static final Pattern NUMBERS =
      Pattern.compile("(?<!\\d)0*(\\d{1,10})" + GAP + "++0*(\\d{1,5})" + GAP + "*+\\z");

  final List<Header> objects = new ArrayList<>();
  final List<Long> trailers = new ArrayList<>();
  final NavigableSet<Long> streamEnds = new TreeSet<>();
  final Map<Long, Header> latest = new HashMap<>();

  PdfIndex(Content content) throws IOException {
    for (long start = 0; start < content.size(); start += BLOCK) {
      long base = Math.max(0, start - LOOK_BACK);
      int from = (int) (start - base);
      String text =
          new String(content.bytes(base, from + BLOCK + "endstream".length()), ISO_8859_1);
      each(text, "obj", from, at -> addObject(text, at, base));
      each(text, "trailer", from, at -> trailers.add(base + at + "trailer".length()));
      each(text, "endstream", from, at -> streamEnds.add(base + at));
    }
  }

  private static void each(String text, String word, int from, IntConsumer found) {
    for (int at = text.indexOf(word, from);
        at >= 0 && at < from + BLOCK;
        at = text.indexOf(word, at + 1)) {
      found.accept(at);
    }
  }

  private void addObject(String text, int at, long base) {
    if (text.startsWith("end", at - 3)) {
      return;
    }
    Matcher numbers = NUMBERS.matcher(text);
    // The short look is for speed, and nearly always enough.
    if (numbers.region(Math.max(0, at - SHORT_LOOK), at).find()
        || numbers.region(Math.max(0, at - LOOK_BACK), at).find()) {
      Header header =
          new Header(
              Long.parseLong(numbers.group(1)),
              Integer.parseInt(numbers.group(2)),
              base + at + "obj".length());
      objects.add(header);
      latest.put(header.number(), header);
    }
  }
}
