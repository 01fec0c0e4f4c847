package dev.sigscan.daemon.internal.cli.options;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.cli.Run;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefineFlagTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          scan --define site f                    | --define needs NAME=VALUE, not 'site'
          scan --define =1 f                      | a variable's name
          db check --define a-b=1 f               | not 'a-b'
          db sample --define a --output f N       | --define needs NAME=VALUE
          db filler --define a --output f --length 9 | --define needs NAME=VALUE
          db pack --define a --key k --output f p | --define needs NAME=VALUE
          scan --socket s --define a=1 f          | --define does not go with --socket
          scan --socket s --profile f             | --profile does not go with --socket
          """)
  void refusesWithTheCause(String arguments, String message) {
    Run run = Run.of((Object[]) arguments.split(" ", -1));
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(2);
  }
}
