package dev.sigscan.internal.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.Database;
import dev.sigscan.Mode;
import dev.sigscan.ScanOptions;
import dev.sigscan.internal.Scans;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.index.Segment;
import dev.sigscan.internal.match.pattern.Span;
import dev.sigscan.internal.match.pattern.TypedContent;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.clamav.HexParser;
import dev.sigscan.internal.signature.clamav.LineField;
import dev.sigscan.internal.signature.clamav.OffsetParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MatcherPropertyTest {
  @Test
  void everyModeEqualsARegexAtEveryChunkSize() throws Exception {
    int hits = 0;
    for (int seed = 0; seed < 1500; seed++) {
      Random random = new Random(seed);
      String text =
          RandomPattern.text(random, random.nextInt(200))
              + RandomPattern.text(random, random.nextInt(200));
      List<Segment.Builder> builders = List.of(new Segment.Builder(), new Segment.Builder());
      Map<String, List<Long>> expected = new TreeMap<>();
      for (int i = 1 + random.nextInt(6); i > 0; i--) {
        RandomPattern pattern = RandomPattern.of(random);
        int delta = random.nextInt(60);
        int shift = random.nextInt(random.nextBoolean() ? 400 : 5);
        int kind = random.nextInt(6);
        String offset = kind > 1 ? "*" : (kind == 0 ? "" : "EOF-") + delta + "," + shift;
        int first = kind == 0 ? delta : text.length() - delta;
        String name = i + ":" + offset + ":" + pattern.hex();
        builders
            .get(i % 2)
            .add(
                Rule.of(
                    name,
                    Target.ANY,
                    HexParser.parse(
                        LineField.of(pattern.hex()),
                        OffsetParser.parse(LineField.of(offset), Target.ANY))));
        expected.put(
            name,
            pattern.starts(text).stream()
                .filter(at -> kind > 1 || (first >= 0 && at >= first && at <= first + shift))
                .toList());
      }
      expected.values().removeIf(List::isEmpty);
      hits += expected.size();
      ContentMatcher matcher =
          new ContentMatcher(
              Index.of(builders.stream().map(Segment.Builder::build).toList()),
              1 + random.nextInt(1 << random.nextInt(10)));
      for (Mode mode : List.of(Mode.EACH_SIGNATURE, Mode.OCCURRENCES, Mode.COUNT)) {
        Map<String, Match> found = new TreeMap<>();
        matcher.match(
            TypedContent.plain(Content.of(Scans.bytes(text))),
            ScanOptions.defaults().withMode(mode).withHelpers(ForkJoinPool.commonPool()),
            match -> found.put(match.signature(), match));
        assertThat(found.keySet()).as("seed %d", seed).isEqualTo(expected.keySet());
        expected.forEach((name, starts) -> check(mode, found.get(name), starts));
      }
    }
    assertThat(hits).isGreaterThan(500);
  }

  @Test
  void aJoinedGateThatFailsOftenStillDecidesRightly(@TempDir Path folder) {
    Database database =
        Scans.database(
            folder, "a.db", "Joined=" + Scans.hex("#$%&'(q") + "{-50}" + Scans.hex("ee"));
    String nearMisses = "#$%&'(q ".repeat(5000);
    assertThat(Scans.hits(database, Mode.EACH_SIGNATURE, nearMisses)).isEmpty();
    assertThat(Scans.hits(database, Mode.EACH_SIGNATURE, nearMisses + "ee"))
        .containsExactly("Joined@39944");
  }

  @Test
  void helpersNeverReadAContentAtTheSameTime() throws Exception {
    Segment.Builder rules = new Segment.Builder();
    rules.add(Rule.of("M", Target.ANY, HexParser.parse(LineField.of("61626364"), Offset.ANYWHERE)));
    AtomicInteger readers = new AtomicInteger();
    AtomicInteger overlaps = new AtomicInteger();
    Content oneThreadOnly =
        new Content() {
          @Override
          public long size() {
            return 1 << 12;
          }

          @Override
          public void read(long position, byte[] into, int offset, int length) {
            overlaps.addAndGet(readers.getAndIncrement());
            LockSupport.parkNanos(100_000);
            readers.decrementAndGet();
          }
        };
    new ContentMatcher(Index.of(List.of(rules.build())), 8)
        .match(
            TypedContent.plain(oneThreadOnly),
            ScanOptions.defaults().withHelpers(task -> new Thread(task).start()),
            match -> {});
    assertThat(overlaps).hasValue(0);
  }

  @Test
  void contentIsReadEvenIfNoRuleApplies() {
    Content unreadable =
        new Content() {
          @Override
          public long size() {
            return 100;
          }

          @Override
          public void read(long position, byte[] into, int offset, int length) throws IOException {
            throw new IOException("unreadable");
          }
        };
    ContentMatcher matcher = new ContentMatcher(Index.of(List.of(new Segment.Builder().build())));
    assertThatThrownBy(
            () ->
                matcher.match(TypedContent.plain(unreadable), ScanOptions.defaults(), match -> {}))
        .hasMessage("unreadable");
  }

  private static void check(Mode mode, Match match, List<Long> starts) {
    assertThat(match.spans().stream().map(Span::from))
        .as(match.signature())
        .isEqualTo(mode == Mode.OCCURRENCES ? starts : starts.subList(0, 1));
    if (mode != Mode.EACH_SIGNATURE) {
      assertThat(match.count()).as(match.signature()).isEqualTo(starts.size());
    }
  }
}
