package dev.sigscan.internal.load;

import static dev.sigscan.internal.Scans.names;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Database;
import dev.sigscan.internal.signature.HashAlgorithm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedFormsTest {
  private static final byte[] CONTENT = "jkl caf\u00e9".getBytes(UTF_8);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false,LF",
    "UTF-8,true,CRLF",
    "UTF-8,false,CR",
    "UTF-16LE,true,CRLF",
    "UTF-16BE,true,LF",
    "UTF-16LE,false,CRLF"
  })
  void everyFormGivesTheSameHits(String charset, boolean mark, String ending) throws Exception {
    String md5 =
        HexFormat.of().withUpperCase().formatHex(HashAlgorithm.MD5.newDigest().digest(CONTENT));
    Map<String, String> files =
        Map.of(
            "a.LDB", "Regex;Target:0;0&1;6A6B6C;0/caf\u00e9/\nOff\u00e9;Target:0;0;6a6b6c",
            "b.Hdb", md5 + ":9:\u65e5\u672c",
            "c.IGN2", "Off\u00e9");
    for (Map.Entry<String, String> file : files.entrySet()) {
      String text =
          (file.getValue() + "\n\n  # note\n")
              .replace("\n", " \t" + ending.replace("CR", "\r").replace("LF", "\n"));
      Files.write(folder.resolve(file.getKey()), ((mark ? "\ufeff" : "") + text).getBytes(charset));
    }
    Database database = Database.load(List.of(folder));
    assertThat(database.diagnostics()).isEmpty();
    assertThat(names(database, CONTENT)).containsExactlyInAnyOrder("Regex", "\u65e5\u672c");
  }
}
