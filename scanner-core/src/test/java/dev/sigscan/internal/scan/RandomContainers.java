package dev.sigscan.internal.scan;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.format.Layout.join;

import dev.sigscan.internal.executable.TestPrograms;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Builds nested containers of many formats, with markers and damage in random places. */
final class RandomContainers {
  /** Signature files with every kind of signature that the containers can match. */
  static final Map<String, String> SIGNATURES =
      Map.of(
          "a.ndb",
          String.join(
              "\n",
              "One:0:*:" + hex("first-marker"),
              "Two:0:*:" + hex("second-marker"),
              "InProgram:1:*:" + hex("program-marker"),
              "InView:7:*:" + hex("view-marker"),
              "InPdf:10:*:" + hex("retype-marker"),
              // Matches most members only where a limit has cut them short.
              "AtEnd:0:EOF-4:" + hex("~~~~")),
          "a.ldb",
          "Retype;Engine:51-255,Target:1,HandlerType:CL_TYPE_PDF;0;" + hex("retype-marker"),
          "a.cdb",
          "Named:*:*:m7:*:*:*:*:*:*");

  private static final List<String> MARKERS =
      List.of("first-marker", "second-marker", "program-marker", "VIEW-MARKER", "retype-marker");

  private final Random random;
  private final int oneMarkerIn;

  RandomContainers(Random random) {
    this.random = random;
    oneMarkerIn = 1 << random.nextInt(6);
  }

  byte[] container(int depth) throws IOException {
    List<byte[]> members = new ArrayList<>();
    for (int i = 1 + random.nextInt(8); i > 0; i--) {
      members.add(depth > 1 && random.nextInt(3) == 0 ? container(depth - 1) : leaf());
    }
    byte[] whole =
        switch (random.nextInt(8)) {
          case 0, 1 -> zip(members);
          case 2 -> tar(members);
          case 3 -> gzip(tar(members));
          case 4 ->
              text(
                  "From: a\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n",
                  "\n--b\nContent-Transfer-Encoding: base64\n\n%s",
                  members);
          case 5 -> text("<html><body>", "<img src=\"data:a/b;base64,%s\">", members);
          case 6 -> text("notes", "\n\nand then: %s", members);
          default -> join(program(), join(members.toArray(byte[][]::new)));
        };
    return random.nextInt(8) == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole;
  }

  private byte[] leaf() throws IOException {
    return switch (random.nextInt(12)) {
      case 0 -> new byte[0];
      case 1, 2, 3 -> program();
      case 4 -> gzip(bytes("~".repeat(random.nextInt(150_000)) + words()));
      case 5 -> bytes("Salted__" + "\1".repeat(40));
      default -> bytes(words());
    };
  }

  private byte[] program() {
    return TestPrograms.pe(bytes(words())).build();
  }

  private String words() {
    StringBuilder text = new StringBuilder("word ".repeat(5 + random.nextInt(200)));
    for (int i = 0; i < 3; i++) {
      if (random.nextInt(2 * oneMarkerIn) == 0) {
        text.append(MARKERS.get(random.nextInt(MARKERS.size()))).append(' ');
      }
    }
    return text.append(random.nextInt()).toString();
  }

  private static byte[] text(String start, String format, List<byte[]> members) {
    StringBuilder text = new StringBuilder(start);
    members.forEach(
        each -> text.append(format.formatted(Base64.getEncoder().encodeToString(each))));
    return bytes(text.toString());
  }

  static byte[] zip(List<byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < members.size(); i++) {
        ZipEntry entry = new ZipEntry("m" + i);
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(members.get(i));
      }
    }
    return bytes.toByteArray();
  }

  static byte[] tar(List<byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (int i = 0; i < members.size(); i++) {
        TarArchiveEntry entry = new TarArchiveEntry("m" + i);
        entry.setModTime(0);
        entry.setSize(members.get(i).length);
        tar.putArchiveEntry(entry);
        tar.write(members.get(i));
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(content);
    }
    return bytes.toByteArray();
  }
}
