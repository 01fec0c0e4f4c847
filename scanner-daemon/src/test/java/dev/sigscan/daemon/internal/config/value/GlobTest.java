package dev.sigscan.daemon.internal.config.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.regex.PatternSyntaxException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "*.tmp a/b.tmp true", "*.tmp a/b.tmpx false", "cache a/cache/b true", "cache/ a/cache true",
        "/cache a/cache false", "/cache cache/b true", "a/*.x a/b/c.x false", "a/**/c.x a/c.x true",
        "**/c.x c.x true", "a/** a/b/c true", "*.{js,php} é.php true", "?.x é.x true",
        "[!a-c].x b.x false", "[a-c].x b.x true", "\\*.x a.x false", "a.x abx false"
      })
  void covers(String glob, String path, boolean expected) {
    assertThat(new Glob(glob).covers(path)).isEqualTo(expected);
  }

  @Test
  void aNewlineHidesNothing() {
    assertThat(new Glob("*.php").covers("a\nb/c\n.php")).isTrue();
  }

  @Test
  void refusesOpenBrackets() {
    assertThatThrownBy(() -> new Glob("a[b")).isInstanceOf(PatternSyntaxException.class);
    assertThatThrownBy(() -> new Glob("a{b")).isInstanceOf(PatternSyntaxException.class);
  }
}
