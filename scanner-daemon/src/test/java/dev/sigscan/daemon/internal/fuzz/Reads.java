package dev.sigscan.daemon.internal.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Bytes as a socket may deliver them. An input's first byte is the size of the reads. */
public final class Reads {
  private Reads() {}

  public static List<byte[]> of(byte[] input) {
    List<byte[]> reads = new ArrayList<>();
    for (int at = 1; at < input.length; ) {
      int end = Math.min(input.length, at + 1 + Byte.toUnsignedInt(input[0]));
      reads.add(Arrays.copyOfRange(input, at, end));
      at = end;
    }
    return reads;
  }

  /** What a decoder makes of the reads. Nothing acts on it, so no path is ever opened. */
  public static List<Object> decode(ChannelHandler decoder, byte[] input) {
    EmbeddedChannel channel = new EmbeddedChannel(decoder);
    of(input).forEach(read -> channel.writeInbound(Unpooled.wrappedBuffer(read)));
    channel.finish();
    return List.copyOf(channel.inboundMessages());
  }

  public static List<byte[]> seeds(String... texts) {
    return Stream.of(texts)
        .flatMap(text -> Stream.of("\2" + text, "\377" + text))
        .map(text -> text.getBytes(ISO_8859_1))
        .toList();
  }
}
