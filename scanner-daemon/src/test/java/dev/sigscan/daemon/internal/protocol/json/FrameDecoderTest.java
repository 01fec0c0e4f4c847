package dev.sigscan.daemon.internal.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameDecoderTest {
  @Test
  void framesDoNotDependOnHowTheInputIsCut() {
    String input =
        "{'op':'ping'}\r\n\n{'op':'stream','size':14}\n{'op':'evil'}\n"
            + "{'op':'stream','size':0}\n{oops\n[1]\n{'op':'status'}";
    for (int piece = 1; piece <= input.length(); piece++) {
      assertThat(decode(input, piece))
          .isEqualTo(
              "<ping><stream>{\"op\":\"evil\"}\n<end><stream><end><bad-request><bad-request><status><eof>");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 1 << 20})
  void anOverlongLineIsOneFaultAndTheNextLineCounts(int piece) {
    String longest = "{'op':'ping'}" + " ".repeat(FrameDecoder.MAX_LINE_BYTES - 13);
    assertThat(
            decode(
                longest + "\n" + longest + " \n" + longest.repeat(3) + "\n{'op':'status'}\n",
                piece))
        .isEqualTo("<ping><too-large><too-large><status><eof>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "1.5", "'5'", "null", "99999999999999999999", "1e999999999"})
  void nothingIsTakenForARequestAfterAStreamOfUnknownSize(String size) {
    assertThat(decode("{'op':'stream','size':" + size + "}\n{'op':'ping'}\n", 7))
        .isEqualTo("<bad-request><eof>");
  }

  @Test
  void badJsonIsExplainedInOurOwnWords() {
    assertThat(complaint("{'op':'ping'")).endsWith(": the line ends inside a value");
    assertThat(complaint("{'a':" + "[".repeat(5000))).contains("nested too deeply");
    for (String line : List.of("{'a':NaN}", "{'a':1,'a':2}", "{} {}", "{/**/}")) {
      assertThat(complaint(line))
          .matches("not valid JSON: a syntax error or a repeated field near column \\d+");
    }
  }

  private static String complaint(String line) {
    EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder());
    channel.writeInbound(Unpooled.copiedBuffer(line.replace('\'', '"') + "\n", UTF_8));
    return channel.<Frame.Fault>readInbound().message();
  }

  private static String decode(String input, int piece) {
    EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder());
    byte[] bytes = input.replace('\'', '"').getBytes(UTF_8);
    for (int at = 0; at < bytes.length; at += piece) {
      channel.writeInbound(Unpooled.copiedBuffer(bytes, at, Math.min(piece, bytes.length - at)));
    }
    channel.finish();
    return channel.inboundMessages().stream()
        .map(FrameDecoderTest::show)
        .collect(Collectors.joining());
  }

  private static String show(Object frame) {
    if (frame instanceof JsonRequest request) {
      return "<" + request.op() + ">";
    } else if (frame instanceof Frame.Fault fault) {
      return "<" + fault.code().text() + ">";
    } else if (frame instanceof Frame.StreamBytes part) {
      return new String(part.bytes(), UTF_8);
    }
    return frame instanceof Frame.StreamEnd ? "<end>" : "<eof>";
  }
}
