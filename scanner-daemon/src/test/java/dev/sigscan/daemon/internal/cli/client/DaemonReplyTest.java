package dev.sigscan.daemon.internal.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Hit;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.cli.output.JsonLine;
import dev.sigscan.daemon.internal.cli.output.ReportText;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.ReportJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class DaemonReplyTest {
  private static final Report REPORT = report();

  @Test
  void readsBackTheDetailsOfAHit() throws IOException {
    String line = JsonLine.write(json -> ReportJson.writeFields(json, REPORT));
    assertThat(new DaemonReply(line, JsonLine.read(line)).report(false)).isEqualTo(REPORT);
  }

  @Test
  void textNamesAFewTagsAndStringsSafely() {
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            OutputStream.nullOutputStream(),
            false,
            false);
    assertThat(ReportText.of(terminal, new byte[] {'f'}, REPORT))
        .isEqualTo("f: infected: YARA.R at offset 2, tags a\\n b c d e and 2 more, strings $a $b");
  }

  private static Report report() {
    Hit hit =
        Hit.of("YARA.R", 2, 1, OptionalLong.empty(), List.of(), Optional.empty())
            .withRuleDetails(
                List.of("a\n", "b", "c", "d", "e", "f", "g"),
                Map.of(
                    "text", "7", "number", -7L, "truth", true, "repeated", List.of("a", 1L << 40)),
                List.of(
                    new Hit.StringMatch("$a", 2, 1),
                    new Hit.StringMatch("$a", 1L << 33, 1),
                    new Hit.StringMatch("$b", 4, 3)));
    return Report.of(Verdict.INFECTED, 9, "id", List.of(hit), List.of());
  }
}
