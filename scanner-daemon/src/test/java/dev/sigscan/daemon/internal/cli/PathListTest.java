package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.daemon.internal.cli.options.RawArguments;
import dev.sigscan.daemon.internal.files.PathList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PathListTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsLinesAsEditorsSaveThem(String charset) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      for (String end : List.of("\n", "\r\n")) {
        String list = mark + "/a b " + end + end + "# é" + end + "-";
        assertThat(parse(list.getBytes(charset))).containsExactly("/a b ", "# é", "./-");
      }
    }
  }

  @Test
  void takesNamesBetweenNulsAsTheyAre() throws IOException {
    assertThat(parse("a\0b\0c\r\n\0\0".getBytes(UTF_8))).containsExactly("a", "b", "c\r\n");
    assertThat(parse("a\0b\0".getBytes(UTF_8))).containsExactly("a", "b");
  }

  @Test
  void keepsBytesThatAreNotUtf8() throws IOException {
    assertThat(parse(new byte[] {'a', (byte) 0xff, '\n'})).containsExactly("a\udcff");
  }

  @Test
  void keepsAReturnThatBelongsToAName(@TempDir Path folder) throws IOException {
    Files.createFile(folder.resolve("a"));
    Path twin = Files.createFile(folder.resolve("a\r"));
    assertThat(parse((twin + "\n").getBytes(UTF_8))).containsExactly(twin.toString());
  }

  @Test
  void refusesUtf32() {
    assertThatThrownBy(() -> parse("\ufeffa\n".getBytes("UTF-32LE")))
        .hasMessageContaining("UTF-32");
  }

  private static List<String> parse(byte[] list) throws IOException {
    return PathList.parse(list).stream().map(path -> RawArguments.decode(path.spelling())).toList();
  }
}
