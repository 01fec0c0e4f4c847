package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.internal.report.ScanProblem;
import dev.sigscan.internal.report.ScanReport;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTextTest {
  @Test
  void sumsUpProblemsByCode() {
    List<Problem> problems = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      problems.add(new ScanProblem("encrypted", "needs a password", List.of("m" + i)));
    }
    problems.add(new ScanProblem("damaged", "the gzip data is cut short", List.of("b.gz", "data")));
    Report report = new ScanReport(Verdict.INCOMPLETE, 1, "", List.of(), problems);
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
