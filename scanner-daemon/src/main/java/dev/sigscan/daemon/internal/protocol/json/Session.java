package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.daemon.internal.action.QuarantineDesk;
import dev.sigscan.daemon.internal.protocol.Stopping;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.Ending;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The flow control of one connection: when to read, and when to close.
 *
 * <p>Reading stops while a frame has to wait, so at most one read's worth of frames is ever held.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class Session extends SimpleChannelInboundHandler<Frame> {
  private static final Logger LOG = LoggerFactory.getLogger(Session.class);

  /** When stopping, how long to wait for requests that are on their way, to refuse them. */
  private static final long LINGER_MILLIS = 50;

  private final Channel channel;
  private final Operations operations;
  private final Deque<Frame> waiting = new ArrayDeque<>();
  private boolean inputEnded;
  private boolean stopping;
  private long framesTaken;

  Session(
      ScanService service,
      QuarantineDesk desk,
      Map<String, AdminOperation> admin,
      Channel channel) {
    this.channel = channel;
    this.operations = new Operations(service, desk, admin, channel, this::advance);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Frame frame) {
    waiting.add(frame);
    advance();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      // Later, because Netty can fire this in the middle of one of our own writes.
      context
          .executor()
          .execute(
              () -> {
                advance();
                operations.resumeAll();
              });
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof Stopping step) {
      stopping = true;
      operations.windDown();
      if (step == Stopping.FAIL_REQUESTS) {
        operations.stopAll(Ending.SHUTTING_DOWN);
      }
      advance();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    waiting.clear();
    operations.stopAll(Ending.CANCELLED);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      LOG.debug("A connection broke: {}", cause.toString());
    } else {
      LOG.error("Closing a connection after a failure", cause);
    }
    context.close();
  }

  private void advance() {
    while (!waiting.isEmpty() && operations.canTake(waiting.element())) {
      Frame frame = waiting.remove();
      framesTaken++;
      inputEnded |= frame instanceof Frame.InputEnd;
      operations.take(frame);
    }
    channel.config().setAutoRead(waiting.isEmpty());
    if (inputEnded && isIdle()) {
      close();
    } else if (stopping && isIdle()) {
      closeIfQuiet();
    }
  }

  private void closeIfQuiet() {
    long framesBefore = framesTaken;
    Runnable check =
        () -> {
          if (framesTaken == framesBefore && isIdle()) {
            close();
          }
        };
    channel.eventLoop().schedule(check, LINGER_MILLIS, TimeUnit.MILLISECONDS);
  }

  private boolean isIdle() {
    return waiting.isEmpty() && operations.isIdle();
  }

  private void close() {
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
  }
}
