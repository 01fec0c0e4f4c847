package dev.sigscan.internal.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.Peers;
import dev.sigscan.internal.Scans;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EncodedTextTest {
  private static final String NOTES = "A line of notes?>\n".repeat(12) + Scans.MARKER + "\n";
  private static final String BASE64 = base64(Scans.bytes(NOTES));

  @TempDir Path folder;

  private static String base64(byte[] data) {
    return Base64.getEncoder().encodeToString(data);
  }

  private static String wrap(String text, int width, String joint) {
    return String.join(joint, text.split("(?<=\\G.{" + width + "})", -1));
  }

  private List<String> scan(String text) {
    return Scans.unpacked(folder, Scans.bytes(text));
  }

  /** The marker is compressed behind noise, so that only a reading of the whole run finds it. */
  private static byte[] packed(Random random) throws IOException {
    byte[] noise = new byte[100 + random.nextInt(2000)];
    random.nextBytes(noise);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(noise);
      gzip.write(Scans.bytes("the same words ".repeat(300) + Scans.MARKER));
    }
    return bytes.toByteArray();
  }

  static Stream<Named<UnaryOperator<String>>> settings() {
    return Stream.of(
        Named.of("alone", run -> run),
        Named.of("atob", run -> "<script>var b = atob('" + run + "');</script>"),
        Named.of("XML", run -> "<a><b>\n  " + wrap(run, 64, "&#13;\n  ") + "\n</b></a>"),
        Named.of(
            "XML references",
            run -> "<a b='" + run.replace("+", "&#43;").replace("/", "&#x2F;") + "'/>"),
        Named.of("JSON", run -> "{\"a\":\"" + wrap(run, 60, "\\r\\n").replace("/", "\\/") + "\"}"),
        Named.of("JSON of .NET", run -> "{\"a\":\"" + run.replace("+", "\\u002B") + "\"}"),
        Named.of("form", run -> "a=1&b=" + URLEncoder.encode(run, UTF_8) + "&c=2"),
        Named.of(
            "after words", run -> "Here is the thing\n" + wrap(run, 76, "\n") + "\nBye for now"),
        Named.of(
            "after a path",
            run -> "some/long/path/of/many/folders/below/it/x\n" + wrap(run, 76, "\n")),
        Named.of("quoted", run -> "You wrote:\n> " + wrap(run, 72, "\n> ")),
        Named.of(
            "iCalendar",
            run ->
                wrap(
                        "ATTACH;FMTTYPE=application/x-gzip;ENCODING=BASE64;VALUE=BINARY:" + run,
                        74,
                        "\r\n ")
                    + "\r\nEND:VEVENT"),
        Named.of("added strings", run -> "s = \"" + wrap(run, 53, "\" +\n  \"") + "\";"),
        Named.of("Visual Basic", run -> "s = \"" + wrap(run, 50, "\"\r\ns = s & \"") + "\""),
        Named.of("array", run -> "['" + wrap(run, 41, "', '") + "'].join('')"),
        Named.of("after a chunk", run -> ". ".repeat(16_380) + run),
        Named.of(
            "UTF-16",
            run -> new String(("\ufeff$a = '" + run + "'").getBytes(UTF_16LE), ISO_8859_1)),
        Named.of("binary", run -> "\0\1\2" + run + "\0\1"),
        Named.of("CSS", run -> "a{background:URL(DATA:image/png;BASE64," + run + ")}"),
        Named.of("SVG", run -> "<image href='data:;base64," + wrap(run, 9, "&#10;") + "'/>"),
        Named.of("split URI", run -> "u = 'data:a/b;base64," + wrap(run, 70, "' + '") + "'"));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void decodesBase64WhereverItStands(UnaryOperator<String> setting) throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 12; i++) {
      assertThat(scan(setting.apply(base64(packed(random)))))
          .isNotEmpty()
          .allMatch(line -> line.startsWith("hit"));
    }
    assertThat(scan(setting.apply(BASE64))).isNotEmpty();
  }

  @Test
  void decodesHex() throws IOException {
    String hex = HexFormat.of().formatHex(packed(new Random(2)));
    assertThat(scan("insert 0x" + hex + ";")).singleElement().asString().startsWith("hit hex@9");
    assertThat(scan(wrap(hex.toUpperCase(Locale.ROOT), 63, "\n") + "\nthen")).hasSize(1);
  }

  @Test
  void aSignatureFileDoesNotMatchItself() {
    assertThat(scan("Old=" + Scans.hex(NOTES) + "\nLong:0:*:" + Scans.hex(NOTES) + "\n")).isEmpty();
  }

  @Test
  void anEncryptedFileIsAProblemButATokenIsNot() {
    String secret = base64(Scans.bytes("Salted__" + "\1\377".repeat(20)));
    assertThat(scan(secret + "\n")).containsExactly("encrypted base64@0");
    assertThat(scan("{\"token\": \"" + secret + "\"}")).isEmpty();
  }

  @Test
  void decodesPercentEscapesInDataUris() {
    String escaped = Scans.MARKER.replace(" ", "%20");
    assertThat(scan("a{b:url(data:image/svg+xml," + escaped + ")}"))
        .containsExactly("hit data-uri");
    assertThat(scan("x = {data:a/b," + escaped + "}")).isEmpty();
  }

  @Test
  void scansShortRunsThatAreNoFilesTogether() {
    String key = base64(Scans.bytes("\1\2\3" + Scans.MARKER));
    assertThat(scan(("key=" + key + ";\n").repeat(5000))).containsExactly("hit short-runs");
  }

  @Test
  void hashesAndKeysBlameNobody() {
    Random random = new Random(3);
    StringBuilder log = new StringBuilder();
    for (int i = 0; i < 30_000; i++) {
      byte[] key = new byte[i % 50 == 0 ? 700 : 64];
      random.nextBytes(key);
      log.append("key=").append(base64(key)).append(";\n");
    }
    assertThat(scan(log.toString())).isEmpty();
  }

  @Test
  void decodesUuencodeAndYEncInText() throws Exception {
    String uuencoded =
        Peers.run(
            folder,
            "python3",
            "-c",
            "import binascii,sys; print(binascii.b2a_uu(sys.argv[1].encode()).decode(), end='')",
            Scans.MARKER);
    assertThat(scan("See:\nbegin 644 a.txt\n" + uuencoded + "`\nend\n"))
        .containsExactly("hit a.txt");
    assertThat(scan("begin 644 a.txt\n" + uuencoded + "`\nend\n")).containsExactly("hit a.txt");
    String fullLine = "M" + "86)C".repeat(15) + "\n";
    assertThat(scan("begin 644 a\n" + fullLine + "a stray line\n" + uuencoded))
        .containsExactly("hit a");
    assertThat(scan("begin 644 a\n" + fullLine)).containsExactly("damaged");
    assertThat(scan("begin with this\nbegin 1 of them\nAND THEN\n")).isEmpty();

    StringBuilder shifted = new StringBuilder();
    Scans.MARKER
        .chars()
        .forEach(c -> shifted.append(c == 'M' ? "=" + (char) (c + 106) : (char) (c + 42)));
    assertThat(scan("Hi\n=ybegin line=128 size=27 name=a b\n" + shifted + "\n=yend size=27\n"))
        .containsExactly("hit a b");
    assertThat(
            scan(
                "Hi\n=ybegin part=1 line=128 size=99 name=a\n=ypart begin=1 end=2\nab\n=yend size=2\n"))
        .containsExactly("unsupported");
  }
}
