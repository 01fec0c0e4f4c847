package dev.sigscan.internal.scan;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.database;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.Scans.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sigscan.Database;
import dev.sigscan.Hit;
import dev.sigscan.Mode;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.internal.Clamscan;
import dev.sigscan.internal.Scans;
import dev.sigscan.internal.executable.TestPrograms;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContainersTest {
  private static final byte[] MARKED = bytes("\0\1" + Scans.MARKER.repeat(3));

  @TempDir Path folder;

  @Test
  void findsArchivesAppendedToOtherFiles() throws IOException {
    byte[] picture = bytes("GIF89a" + "\1".repeat(70_000));
    assertThat(Scans.unpacked(folder, join(picture, zip("a", MARKED))))
        .containsExactly("hit @70006/a");
    assertThat(Scans.unpacked(folder, join(bytes("#!/bin/sh\nexit\n"), gzip(MARKED))))
        .singleElement()
        .asString()
        .startsWith("hit @15");
    assertThat(Scans.unpacked(folder, join(gzip(picture), new byte[] {1, 2, 3}, zip("a", MARKED))))
        .singleElement()
        .asString()
        .matches("hit .*/a");
    byte[] cut = Arrays.copyOf(zip("a", MARKED), 40);
    assertThat(Scans.unpacked(folder, cut)).first().asString().startsWith("damaged");
    assertThat(Scans.unpacked(folder, join(picture, cut))).as("a guess blames nobody").isEmpty();
  }

  @Test
  void stoppingAtAHitInEncodedTextIsNoDamage() {
    Report report =
        new Scanner(
                database(folder, "a.db", "Marker=" + hex(Scans.MARKER)),
                ScanOptions.defaults().withMode(Mode.FIRST_HIT))
            .scan(bytes("text " + Base64.getEncoder().encodeToString(Arrays.copyOf(MARKED, 900))));
    assertThat(report.hits()).hasSize(1);
    assertThat(report.problems()).isEmpty();
  }

  @Test
  void magicBytesByChanceAreNoProblem() throws IOException {
    for (String magic :
        List.of(
            "504b0304",
            "526172211a0700",
            "526172211a070100",
            "377abcaf271c",
            "4d53434600000000",
            "1f8b0800",
            "fd377a585a00",
            "50450000",
            "d0cf11e0a1b11ae1")) {
      for (String filler : List.of("\0", "text ")) {
        assertThat(
                Scans.unpacked(
                    folder,
                    join(
                        bytes("\7\0 data "),
                        HexFormat.of().parseHex(magic),
                        bytes(filler.repeat(99)))))
            .as(magic)
            .isEmpty();
      }
    }
  }

  @Test
  void anEmbeddedProgramIsScannedAsOne() throws IOException {
    byte[] program = TestPrograms.pe(bytes("0123456789abcdefentry point")).build();
    Database database =
        database(
            folder,
            "a.ndb",
            "Entry:1:EP+0:" + hex("entry point") + "\nAny:0:*:" + hex("entry point"));
    assertThat(new Scanner(database).scan(join(new byte[300], program)).hits())
        .extracting(Hit::signature, Hit::member)
        .containsExactly(tuple("Any", List.of()), tuple("Entry", List.of("@300")));
  }

  @Test
  void containerSignaturesAgreeWithClamscan() throws Exception {
    byte[] nested = gzip(zip("invoice.pdf.exe", MARKED));
    String marker = ";0;" + hex(Scans.MARKER) + "\n";
    Path signatures = Files.createDirectory(folder.resolve("signatures"));
    Files.writeString(
        signatures.resolve("a.ldb"),
        "YesZip;Engine:81-255,Target:0,Container:CL_TYPE_ZIP"
            + marker
            + "NoGzip;Engine:81-255,Target:0,Container:CL_TYPE_GZ"
            + marker
            + "YesPath;Engine:81-255,Target:0,Intermediates:CL_TYPE_GZ>CL_TYPE_ZIP"
            + marker
            + "NoPath;Engine:81-255,Target:0,Intermediates:CL_TYPE_ZIP>CL_TYPE_GZ"
            + marker);
    Files.writeString(
        signatures.resolve("a.cdb"),
        """
        YesName:CL_TYPE_ZIP:*:(?i)\\.PDF\\.exe$:*:*:*:*:*:*
        YesSize:CL_TYPE_ZIP:*:*:*:80-90:0:1:*:*
        NoName:CL_TYPE_ZIP:*:\\.scr$:*:*:*:*:*:*
        NoEncrypted:CL_TYPE_ZIP:*:*:*:*:1:*:*:*
        NoRar:CL_TYPE_RAR:*:*:*:*:*:*:*:*
        """);
    List<String> expected = List.of("YesName", "YesPath", "YesSize", "YesZip");
    assertThat(names(Database.load(List.of(signatures)), nested)).isEqualTo(expected);
    assertThat(Clamscan.names(signatures, Files.write(folder.resolve("file"), nested)))
        .isEqualTo(expected);
  }

  @Test
  void eachLimitIsNamed() throws IOException {
    byte[] nested = zip("a", zip("b", new byte[100_000]));
    ScanOptions usual = ScanOptions.defaults();
    assertThat(problems(usual, nested)).isEmpty();
    assertThat(problems(usual.withMaxDepth(1), nested)).containsExactly("depth-limit");
    assertThat(problems(usual.withMaxMembers(1), nested)).containsExactly("member-limit");
    assertThat(problems(usual.withMaxExpandedBytes(50_000), nested)).containsExactly("size-limit");
    assertThat(problems(usual.withMaxTime(Duration.ofNanos(1)), nested))
        .containsExactly("time-limit");
  }

  @Test
  void aBombIsRefusedInASmallHeap() throws Exception {
    byte[] sixteenMebibytes = gzip(new byte[16 << 20]);
    Path bomb =
        Files.write(
            folder.resolve("bomb"),
            gzip(join(Collections.nCopies(1024, sixteenMebibytes).toArray(byte[][]::new))));
    Path signatures = Files.writeString(folder.resolve("a.db"), "Marker=" + hex(Scans.MARKER));
    assertThat(Scans.runExample("-Xmx256m", signatures, bomb)).isEqualTo("INCOMPLETE\n");
  }

  private List<String> problems(ScanOptions options, byte[] content) {
    Report report = new Scanner(database(folder, "a.db", "A=616263"), options).scan(content);
    return report.problems().stream().map(Problem::code).toList();
  }

  private static byte[] zip(String name, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content);
    }
    return bytes.toByteArray();
  }

  private static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(content);
    }
    return bytes.toByteArray();
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }
}
