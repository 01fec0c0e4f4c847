package dev.sigscan.daemon.internal.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReportTextTest {
  @Test
  void sumsUpProblemsByCode() {
    List<Problem> problems = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      problems.add(Problem.of("encrypted", "needs a password", List.of("m" + i), Optional.empty()));
    }
    problems.add(
        Problem.of(
            "damaged", "the gzip data is cut short", List.of("b.gz", "data"), Optional.empty()));
    Report report = Report.of(Verdict.INCOMPLETE, 1, "", List.of(), problems);
    OutputStream nowhere = OutputStream.nullOutputStream();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), nowhere, nowhere, false, false);

    assertThat(ReportText.of(terminal, new byte[] {'a'}, report).lines())
        .containsExactly(
            "a: incomplete: member m0: needs a password (encrypted)",
            "a: incomplete: member m1: needs a password (encrypted)",
            "a: incomplete: and 198 more like these; --json lists them (encrypted)",
            "a: incomplete: member b.gz > data: the gzip data is cut short (damaged)");
  }
}
