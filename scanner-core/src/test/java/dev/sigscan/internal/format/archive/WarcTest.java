package dev.sigscan.internal.format.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.Peers;
import dev.sigscan.internal.Scans;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarcTest {
  @TempDir Path folder;

  @Test
  void readsWhatBsdtarWrites() throws Exception {
    Files.write(folder.resolve("a.gz"), Scans.bytes(gzipped()));
    Peers.run(folder, "bsdtar", "--format=warc", "-cf", "a.warc", "a.gz");
    assertThat(Scans.unpacked(folder, Files.readAllBytes(folder.resolve("a.warc"))))
        .containsExactly("hit file://a.gz/data");
  }

  @Test
  void joinsTheChunksOfAReply() throws IOException {
    StringBuilder reply =
        new StringBuilder("HTTP/1.1 200 OK\r\nTransfer-Encoding: Chunked\r\n\r\n");
    gzipped().chars().forEach(next -> reply.append("1;x\r\n").append((char) next).append("\r\n"));
    String warc = record("") + record(reply + "0\r\n\r\n");
    assertThat(Scans.unpacked(folder, Scans.bytes(warc))).containsExactly("hit page/data");
  }

  @Test
  void aRecordThatIsCutShortIsDamage() {
    String warc = record("some text that goes on");
    assertThat(Scans.unpacked(folder, Scans.bytes(warc.substring(0, warc.length() - 9))))
        .containsExactly("damaged");
    assertThat(Scans.unpacked(folder, Scans.bytes("WARC/1.0 is a format.\n"))).isEmpty();
  }

  private static String record(String block) {
    return "WARC/1.0\r\nWARC-Target-URI: page\r\nContent-Length: %d\r\n\r\n%s\r\n\r\n"
        .formatted(block.length(), block);
  }

  private static String gzipped() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(Scans.bytes(Scans.MARKER));
    }
    return bytes.toString(ISO_8859_1);
  }
}
