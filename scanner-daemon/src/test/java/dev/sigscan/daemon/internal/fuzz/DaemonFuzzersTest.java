package dev.sigscan.daemon.internal.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.protocol.clamd.ClamdFuzzer;
import dev.sigscan.daemon.internal.protocol.http.MultipartFuzzer;
import dev.sigscan.daemon.internal.protocol.json.JsonFuzzer;
import dev.sigscan.daemon.internal.update.BundleFuzzer;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the targets working between runs of .ci/fuzz. A target throws what it finds. */
class DaemonFuzzersTest {
  @ParameterizedTest
  @ValueSource(
      classes = {JsonFuzzer.class, ClamdFuzzer.class, MultipartFuzzer.class, BundleFuzzer.class})
  void findsNothingInItsSeeds(Class<?> target) throws ReflectiveOperationException {
    List<?> seeds = (List<?>) target.getMethod("seeds").invoke(null);
    assertThat(seeds).isNotEmpty();
    for (Object seed : seeds) {
      target.getMethod("fuzzerTestOneInput", byte[].class).invoke(null, seed);
    }
  }
}
