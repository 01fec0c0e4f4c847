package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LicenceNoticesTest {
  private static final String LIST =
      """
      texts: {Free: {jar: a-*, from: Do as}}
      libraries:
        - {name: A, jars: a-*, licence: Free, source: here}
        - {name: B, jars: b-*, licence: Free, source: there, terms: Free}
      """;

  @TempDir Path jars;

  @BeforeEach
  void writeJars() throws IOException {
    jar("a-1.jar", "META-INF/LICENSE.txt", "By A. Do as you like.");
    jar("b-1.jar", "META-INF/NOTICE", "Made by B.");
  }

  @Test
  void gathersTheTexts() throws IOException {
    assertThat(LicenceNotices.of(LIST, jars))
        .containsSubsequence("a-1.jar", "Terms: text 1\n", "b-1.jar", "Terms: text 2, text 3\n")
        .contains(
            "Text 1\n\nBy A. Do as you like.\n",
            "Text 2\n\nDo as you like.\n",
            "3\n\nMade by B.\n");
  }

  @Test
  void failsForALibraryWithoutALicence() throws IOException {
    assertThatThrownBy(() -> LicenceNotices.of(LIST.replace(", terms: Free", ""), jars))
        .hasMessageContaining("b-1.jar has no licence file");
    jar("c-1.jar", "META-INF/LICENSE", "Anything.");
    assertThatThrownBy(() -> LicenceNotices.of(LIST, jars)).hasMessageContaining("c-1.jar");
  }

  @Test
  void theManualNamesEveryLibrary() throws IOException {
    JsonNode list = new YAMLMapper().readTree(Path.of("src/dist/libraries.yaml").toFile());
    String manual = Files.readString(Path.of("../docs/containers.md"));
    assertThat(manual.substring(manual.indexOf("## Libraries")))
        .contains(list.findValuesAsText("name"));
  }

  private void jar(String name, String entry, String text) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jars.resolve(name)))) {
      zip.putNextEntry(new ZipEntry(entry));
      zip.write(text.getBytes(UTF_8));
    }
  }
}
