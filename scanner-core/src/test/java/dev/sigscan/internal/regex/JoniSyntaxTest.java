package dev.sigscan.internal.regex;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoniSyntaxTest {
  @ParameterizedTest
  @ValueSource(strings = {"a\\p{", "[\\P{Lu]", "\\p{}", "\\p{Lx}", "\\p{Greek}", "\\p{(a}"})
  void aBadPropertyIsAFaultThatNamesItsCause(String source) {
    assertThat(new PcreExpression(source, "").fault().orElseThrow()).contains("general category");
  }

  @Test
  void categoriesHoldTheBytesThatJavaGivesThem() {
    for (String name :
        "C Cc Cf Cn Co Cs L Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps S Sc Sk Sm So Z Zl Zp Zs"
            .split(" ", -1)) {
      for (String property : List.of("\\p{" + name + "}", "\\P{" + name + "}")) {
        String spelled = JoniSyntax.of(property, "");
        for (int value = 0; value < 256; value++) {
          assertThat(spelled.contains("\\x%02x".formatted(value)))
              .as("%s and %d", property, value)
              .isEqualTo(Character.toString(value).matches(property));
        }
      }
    }
  }
}
