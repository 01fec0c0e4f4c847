package dev.sigscan.daemon.internal.protocol;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.unix.UnixChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;

/**
 * Tells a client that has gone from one that has only finished sending.
 *
 * <p>Both look like the end of input, but the second still wants its replies. On a Unix socket, a
 * write of no bytes fails for the first alone.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class HangUpProbe extends ChannelInboundHandlerAdapter {
  private static final long PAUSE_MILLIS = 250;
  private static final ByteBuffer NOTHING = ByteBuffer.allocateDirect(1);

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    context.fireUserEventTriggered(event);
    if (event instanceof ChannelInputShutdownEvent) {
      probe((UnixChannel) context.channel());
    }
  }

  private static void probe(UnixChannel channel) {
    if (!channel.isActive()) {
      return;
    }
    try {
      channel.fd().write(NOTHING, 0, 0);
      channel.eventLoop().schedule(() -> probe(channel), PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (IOException gone) {
      channel.close();
    }
  }
}
