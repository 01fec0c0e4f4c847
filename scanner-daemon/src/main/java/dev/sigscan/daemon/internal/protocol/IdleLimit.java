package dev.sigscan.daemon.internal.protocol;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Closes a connection on which nothing has moved for a time, unless the daemon is the cause. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a close.
final class IdleLimit extends IdleStateHandler {
  IdleLimit(Duration time) {
    super(0, 0, time.toNanos(), TimeUnit.NANOSECONDS);
  }

  @Override
  protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
    Channel connection = context.channel();
    ChannelOutboundBuffer unsent = connection.unsafe().outboundBuffer();
    boolean notReading = unsent != null && !unsent.isEmpty();
    FlowControl<?> flow = context.pipeline().get(FlowControl.class);
    if (notReading || flow == null || !flow.isBusy()) {
      // The dialect may have a last word.
      context.fireUserEventTriggered(event);
      context.close();
    }
  }
}
