package dev.sigscan.daemon.internal.protocol;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.util.List;

/**
 * Looks at the first byte of a connection, installs the handlers of its protocol and removes
 * itself.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class DialectDetector extends ChannelInboundHandlerAdapter {

  private final List<Dialect> dialects;

  DialectDetector(List<Dialect> dialects) {
    this.dialects = dialects;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    byte first = bytes.getByte(bytes.readerIndex());
    Dialect dialect =
        dialects.stream().filter(each -> each.beginsWith(first)).findFirst().orElseThrow();
    dialect.install(context.pipeline());
    context.pipeline().remove(this);
    context.fireChannelRead(bytes);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent || event instanceof ShutdownPhase) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
