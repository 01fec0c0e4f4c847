package dev.sigscan.daemon.internal.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sigscan.daemon.internal.service.Quota;
import dev.sigscan.text.Plural;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.concurrent.TimeUnit;

/**
 * Refuses a client that is past the connection limit, with an error in its own protocol if the
 * first byte shows which that is.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class TooManyConnections extends ChannelInboundHandlerAdapter {
  private static final long PATIENCE_SECONDS = 1;

  private final String reason;
  private boolean told;

  TooManyConnections(int limit, Quota.Outcome outcome) {
    String reserve =
        outcome == Quota.Outcome.KEPT_FOR_OTHERS ? ", and the rest are kept for other users" : "";
    this.reason =
        "the daemon takes "
            + Plural.of(limit, "connection")
            + " at most"
            + reserve
            + " (limits: connections)";
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    // Until then input is dropped, so the client can finish writing and read the reason.
    context.executor().schedule(() -> context.close(), PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    byte first = bytes.getByte(bytes.readerIndex());
    bytes.release();
    if (!told) {
      told = true;
      context.writeAndFlush(Unpooled.copiedBuffer(refusal(first), US_ASCII));
    }
  }

  private String refusal(byte first) {
    return switch (first) {
      case '{' ->
          "{\"id\":null,\"type\":\"error\",\"code\":\"too-many\",\"message\":\"" + reason + "\"}\n";
      case 'z' -> reason + ". ERROR\0";
      case 'n' -> reason + ". ERROR\n";
      default -> "";
    };
  }
}
