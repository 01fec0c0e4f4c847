package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StarterSetTest {
  private static final Path SET = Path.of("../signatures");

  @Test
  void hasNoFaultAndHitsOnlyItsDemoFiles() {
    assertThat(Run.of("db", "check", SET).out()).endsWith(" 0 unsupported, 0 faulty\n");
    assertThat(Run.of("scan", "--db", SET, "--quiet", SET).out().lines())
        .containsExactlyInAnyOrder(
            SET + "/demo/marker.txt: infected: Sigscan.Demo.Marker at offset 62",
            SET + "/demo/wildcard.txt: infected: Sigscan.Demo.Wildcard at offset 62",
            SET + "/demo/wide.txt: infected: Sigscan.Demo.Wide at offset 92");
  }

  /** A tilde breaks each sample, so that no scanner reports this file. */
  @ParameterizedTest
  @CsvSource({
    "X5O!P%@AP[4\\PZX54(P^)7CC)7}$EI~CAR-STANDARD-ANTI~VIRUS-TEST-FILE!$H+H*, Eicar-Test-Signature",
    "see X5O!P%@AP[4\\PZX54(P^)7CC)7}$EI~CAR-STANDARD-ANTI~VIRUS-TEST-FILE!$H+H*, ''",
    "EV~AL($_POST[, Sigscan.Webshell.Php.EvalRequest",
    "pass~thru($_COOKIE[, Sigscan.Webshell.Php.CommandRequest",
    "ev~al(gzinflate(base64_decode(, Sigscan.Webshell.Php.PackedEval",
    "getRuntime().ex~ec(request.getParameter(, Sigscan.Webshell.Jsp.CommandRequest",
    "<%ev~al Request, Sigscan.Webshell.Asp.EvalRequest",
    "echo htmlspecialchars($_GET[, ''"
  })
  void judgesSamples(String sample, String signature) throws IOException {
    Run run = Run.withInput(sample.replace("~", ""), "scan", "--db", SET, "--json", "-");

    assertThat(run.each("/hits/0/signature")).containsExactly(signature);
  }
}
