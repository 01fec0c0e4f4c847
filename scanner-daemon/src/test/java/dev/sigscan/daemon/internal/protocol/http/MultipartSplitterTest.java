package dev.sigscan.daemon.internal.protocol.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class MultipartSplitterTest {
  private static final String HEAD = "--bb\r\nContent-Disposition: form-data; name=f\r\n\r\n";
  private final Random random = new Random(1);

  @Test
  void givesBackEveryPartHoweverTheBodyIsCutUp() throws Exception {
    String[] bits = {"\r", "\n", "\r\n--b", "--bb", "-", "\0", "\u00ff", " ", "x"};
    for (int round = 0; round < 2000; round++) {
      List<String> expected = new ArrayList<>();
      StringBuilder body = new StringBuilder();
      for (int part = random.nextInt(3); part >= 0; part--) {
        String content =
            random
                .ints(random.nextInt(12), 0, bits.length)
                .mapToObj(i -> bits[i])
                .collect(Collectors.joining());
        content = content.replace("\r\n--bb", "\r\n--b.");
        expected.add("f=" + content);
        body.append(HEAD).append(content).append("\r\n");
      }
      assertThat(split(body + "--bb--\r\n")).isEqualTo(expected);
    }
  }

  @Test
  void keepsTextOutsideTheParts() throws Exception {
    assertThat(split("a\r\n" + HEAD + "b\r\n--bb--\r\nc"))
        .containsExactly("(preamble)=a", "f=b", "(epilogue)=c");
  }

  @Test
  void refusesEveryCut() {
    String body = HEAD + "one\r\n" + HEAD + "two\r\n--bb--";
    for (int length = 0; length < body.length(); length++) {
      String cut = body.substring(0, length);
      assertThatThrownBy(() -> split(cut)).hasMessageContaining("closing boundary");
    }
  }

  @Test
  void refusesUnclearFramingAndWhatPassesALimit() {
    Map.of(
            "",
            "no part",
            "--bbx\r\nA: b\r\n\r\n",
            "followed by CRLF",
            "--bb\r\nno header\r\n\r\n",
            "Name: value",
            "--bb\r\nContent-Transfer-Encoding: base64\r\n\r\n",
            "not supported",
            HEAD + "\r\n--bb--",
            "after its closing",
            "--bb\r\nA: " + "a".repeat(MultipartSplitter.MAX_HEAD_BYTES),
            "bytes at most",
            (HEAD + "\r\n").repeat(MultipartSplitter.MAX_PARTS + 1),
            "parts at most")
        .forEach(
            (body, why) ->
                assertThatThrownBy(() -> split(body + "\r\n--bb--")).hasMessageContaining(why));
  }

  @Test
  void readsFileNames() throws Exception {
    String header = "content-disposition: form-data; name=\"x; filename=no\"; ";
    assertThat(PartHeaders.read(header + "filename=\"C:\\a\\\"b\"").name())
        .isEqualTo("C:\\a\"b".getBytes(UTF_8));
    assertThat(PartHeaders.read(header + "filename=a; filename*=UTF-8''%C3%A9+").name())
        .isEqualTo("\u00e9+".getBytes(UTF_8));
  }

  private List<String> split(String body) throws HttpErrorException {
    List<String> parts = new ArrayList<>();
    StringBuilder part = new StringBuilder();
    BodySplitter splitter =
        new MultipartSplitter(
            List.of("bb"),
            piece -> {
              if (piece instanceof BodyEvent.Start start) {
                part.append(new String(start.name(), ISO_8859_1)).append('=');
              } else if (piece instanceof BodyEvent.Bytes more) {
                part.append(new String(more.bytes(), ISO_8859_1));
              } else {
                parts.add(part.toString());
                part.setLength(0);
              }
            });
    for (int at = 0; at < body.length(); ) {
      int end = Math.min(body.length(), at + 1 + random.nextInt(20));
      splitter.feed(body.substring(at, end).getBytes(ISO_8859_1));
      at = end;
    }
    splitter.finish();
    return parts;
  }
}
