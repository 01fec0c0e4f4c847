package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.protocol.ConnectionLimits;
import dev.sigscan.daemon.internal.protocol.Stopping;
import dev.sigscan.daemon.internal.service.Ending;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.timeout.IdleStateEvent;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The flow control of one connection: when to read, and when to close. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class Conversation extends SimpleChannelInboundHandler<Input> {
  private static final Logger LOG = LoggerFactory.getLogger(Conversation.class);

  /** How long input is thrown away after the last reply, for clients that read only afterwards. */
  private static final long DRAIN_SECONDS = 10;

  private final DuplexChannel channel;
  private final Commands commands;
  private final Deque<Input> waiting = new ArrayDeque<>();
  private boolean inputEnded;
  private boolean stopping;
  private boolean finishing;
  private boolean repliesSent;

  /** {@code commands} is given what to run when a waiting input may have become acceptable. */
  Conversation(Channel channel, Function<Runnable, Commands> commands) {
    this.channel = (DuplexChannel) channel;
    this.commands = commands.apply(this::advance);
    ConnectionLimits.busyWhile(channel, this.commands::isWorking);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Input input) {
    waiting.add(input);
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
                commands.resumeAll();
              });
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof IdleStateEvent && !inputEnded) {
      channel.writeAndFlush(new ReplyForm(0, '\n').encode(List.of("COMMAND READ TIMED OUT")));
    }
    stopping |= event instanceof Stopping;
    if (event == Stopping.FAIL_REQUESTS) {
      inputEnded = true;
      commands.stopAll(Ending.SHUTTING_DOWN);
    }
    advance();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    inputEnded = true;
    dropWaiting();
    commands.stopAll(Ending.CANCELLED);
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
    while (!inputEnded && !waiting.isEmpty() && commands.canTake(waiting.element())) {
      Input input = waiting.remove();
      inputEnded = input instanceof Input.End;
      commands.take(input);
    }
    if (inputEnded) {
      dropWaiting();
    }
    channel.config().setAutoRead(waiting.isEmpty());
    if (!finishing && (inputEnded || stopping) && waiting.isEmpty() && commands.isIdle()) {
      finishing = true;
      inputEnded = true;
      channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> drain());
    }
    closeIfDrained();
  }

  /** Closing with input unread would reset the connection, and the client could lose its reply. */
  private void drain() {
    repliesSent = true;
    channel.shutdownOutput();
    ScheduledFuture<?> deadline =
        channel.eventLoop().schedule(() -> channel.close(), DRAIN_SECONDS, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
    closeIfDrained();
  }

  private void closeIfDrained() {
    if (repliesSent && (stopping || channel.isInputShutdown() || commands.hangsUp())) {
      channel.close();
    }
  }

  private void dropWaiting() {
    for (Input input; (input = waiting.poll()) != null; ) {
      if (input instanceof Input.Descriptor passed) {
        passed.file().close();
      }
    }
  }
}
