package dev.sigscan.internal.load;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.database;
import static dev.sigscan.internal.Scans.names;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.Database;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoaderTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Bad:0:*:61626;odd number of hex digits",
        "Bad:0:*:61zz;'z' is not a hex digit",
        "Bad:0:*:6162(63|64;has no closing",
        "Bad:0:*:6162{5-2}6364;least length is above",
        "Bad:0:*:6162!(63|6465)66;equally long",
        "Bad:0:soon:616263;offset",
        "Bad:0:*;expected Name:Target",
        ":0:*:616263;no name",
        "Bad:0:*:*;no bytes"
      },
      quoteCharacter = '"')
  void aBadLineIsNamedAndTheRestLoads(String line, String reason) {
    Database database = database(folder, "a.ndb", "One:0:*:6f6e65\n" + line + "\nTwo:0:*:74776f");
    assertThat(names(database, bytes("one two"))).containsExactly("One", "Two");
    assertThat(database.diagnostics())
        .singleElement()
        .satisfies(
            fault -> {
              assertThat(fault.file()).endsWith("a.ndb");
              assertThat(fault.line()).isEqualTo(2);
              assertThat(fault.message()).contains(reason);
            });
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false"})
  void filesLoadAsPeopleSaveThem(String charset, boolean mark) throws Exception {
    String start = mark ? "\ufeff" : "";
    Files.write(
        folder.resolve("A.NDB"),
        (start + "Caf\u00e9:0:*:6A6B6C  \r\n\r\n# note\r\n").getBytes(charset));
    Files.write(
        folder.resolve("b.Yaml"),
        (start + "signatures:\r\n- Name: Y\r\n  text: jkl\r\n").getBytes(charset));
    Database database = Database.load(List.of(folder));
    assertThat(database.diagnostics()).isEmpty();
    assertThat(names(database, bytes("\0jkl"))).containsExactly("Caf\u00e9", "Y");
  }

  @Test
  void anEmptyFileIsFineButAnEmptyDatabaseIsNot() throws Exception {
    Files.createFile(folder.resolve("empty.ndb"));
    Files.createFile(folder.resolve("empty.yaml"));
    assertThatThrownBy(() -> Database.load(List.of(folder)))
        .hasMessageContaining("no usable signature");
    Files.writeString(folder.resolve("old.db"), "Old (Clam)=616263");
    Database database = Database.load(List.of(folder));
    assertThat(database.diagnostics()).isEmpty();
    assertThat(names(database, bytes("abc"))).containsExactly("Old");
  }

  @Test
  void aMissingSourceIsAnError() {
    assertThatThrownBy(() -> Database.load(List.of(folder.resolve("gone.ndb"))))
        .hasMessageContaining("gone.ndb: no such file");
  }

  @Test
  void hashesNeedTheirSize() {
    Database database =
        database(
            folder,
            "a.hdb",
            "900150983cd24fb0d6963f7d28e17f72:3:Md5\n900150983cd24fb0d6963f7d28e17f72:4:Longer",
            "a.hsb",
            "A9993E364706816ABA3E25717850C26C9CD0D89D:*:Sha1:73\n"
                + "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad:3:Sha256");
    assertThat(names(database, bytes("abc"))).containsExactly("Md5", "Sha1", "Sha256");
    assertThat(names(database, bytes("abd"))).isEmpty();
  }

  /** Version 1 of the YAML format, which every later release must read. */
  @Test
  void yamlVersionOneHasTextHexAndOptions() {
    Database database =
        database(
            folder,
            "a.yaml",
            """
        version: 1
        signatures:
          - name: Blind
            description: any case, plain or UTF-16
            text: Marker
            ignore-case: true
            wide: true
          - name: Both
            text: "0x10"
            hex: 61 ?? 63
            match: all
          - name: First
            text: no
            offset: 0
          - name: Slip
            txet: x
        """);
    assertThat(names(database, "mARKER".getBytes(UTF_16LE))).containsExactly("Blind");
    assertThat(names(database, bytes("no 0x10 abc"))).containsExactly("Both", "First");
    assertThat(names(database, bytes(" no 0x10"))).isEmpty();
    assertThat(database.diagnostics())
        .singleElement()
        .satisfies(
            fault -> {
              assertThat(fault.line()).isEqualTo(16);
              assertThat(fault.message()).contains("did you mean 'text'");
            });
  }
}
