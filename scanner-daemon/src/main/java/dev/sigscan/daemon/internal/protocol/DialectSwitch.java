package dev.sigscan.daemon.internal.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.util.List;

/** Looks at the first byte of a connection, installs its dialect and steps aside. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class DialectSwitch extends ChannelInboundHandlerAdapter {
  /** Ends in ERROR, because clamd's clients take a reply without a known last word as clean. */
  private static final String REFUSAL =
      "This socket takes JSON requests, which begin with {. ERROR";

  private final List<Dialect> dialects;

  DialectSwitch(List<Dialect> dialects) {
    this.dialects = dialects;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    byte first = bytes.getByte(bytes.readerIndex());
    for (Dialect dialect : dialects) {
      if (dialect.beginsWith(first)) {
        dialect.install(context.pipeline());
        context.pipeline().remove(this);
        context.fireChannelRead(bytes);
        return;
      }
    }
    bytes.release();
    context.channel().config().setAutoRead(false);
    context
        .writeAndFlush(Unpooled.copiedBuffer(REFUSAL + (first == 'z' ? '\0' : '\n'), US_ASCII))
        .addListener(ChannelFutureListener.CLOSE);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent || event instanceof Stopping) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
