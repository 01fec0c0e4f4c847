package dev.sigscan.daemon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TestFileCommandsTest {
  @TempDir Path folder;
  private Path db;
  private Path out;

  @BeforeEach
  void writeSignatures() throws IOException {
    db = Files.createDirectory(folder.resolve("db"));
    out = folder.resolve("out");
    Files.writeString(
        db.resolve("a.ndb"),
        """
        One:0:*:616263
        Two:0:*:626364
        Zeros:0:*:000000
        Wild:0:*:(B)7171??{3-9}(7272|73)!(7878|7979)*7a7?
        Placed:0:20:706c61636564
        Last:0:EOF-9:6c617374
        Entry:1:EP+4:deadbeef
        Elf:6:EP-2:feedface
        Page:3:*:3c623e6869
        """);
    Files.writeString(
        db.resolve("a.ldb"), "Logic;Target:0;0>2&(1|2)&3=0;6d6d6e;6f6f70::w;7070;7575\n");
    Files.writeString(db.resolve("a.hdb"), "0".repeat(32) + ":5:Hash\n");
  }

  @Test
  void literalsOverlap() {
    assertThat(sample("Two", "One.UNOFFICIAL").status()).isZero();
    assertThat(out).hasContent("abcd");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Wild",
        "Placed",
        "Last",
        "Entry",
        "Elf",
        "Page",
        "Logic",
        "One Wild Last Entry Logic"
      })
  void theSampleIsHit(String names) throws IOException {
    Run run = sample(names.split(" ", -1));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Run.of("scan", "--db", db, out).out()).contains(names.split(" ", -1));
  }

  @Test
  void saysWhatCannotBeSampled() {
    assertThat(sample("Hash").err()).contains("Hash cannot be sampled: it is a hash");
    assertThat(sample("Nobody").err()).contains("no usable signature is named 'Nobody'");
    assertThat(out).doesNotExist();
    Run clash = sample("Entry", "Elf");
    assertThat(clash.status()).isEqualTo(2);
    assertThat(clash.err()).contains("Elf cannot be sampled");
  }

  @Test
  void theFillerIsScanned() throws IOException {
    assertThat(filler(7).out()).contains("7 bytes, clean");
    assertThat(out).hasBinaryContent(new byte[] {0, 0, 1, 0, 0, 1, 0});
    Files.writeString(db.resolve("b.ndb"), "Loose:0:*:00??01\n");
    assertThat(filler(7).err()).contains("Loose hits it");
  }

  @Test
  void saysWhenThereIsNoFiller() throws IOException {
    Files.write(
        db.resolve("b.db"),
        IntStream.range(0, 256).mapToObj(i -> "B%d=%02x".formatted(i, i)).toList());
    assertThat(filler(1).err()).contains("no filler exists");
    assertThat(out).doesNotExist();
  }

  private Run sample(String... names) {
    return Run.of(
        Stream.concat(Stream.of("db", "sample", "--db", db, "--output", out), Stream.of(names))
            .toArray());
  }

  private Run filler(int length) {
    return Run.of("db", "filler", "--db", db, "--output", out, "--length", length);
  }
}
