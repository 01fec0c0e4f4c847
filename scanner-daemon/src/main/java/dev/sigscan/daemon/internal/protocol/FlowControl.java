package dev.sigscan.daemon.internal.protocol;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DuplexChannel;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The flow control of one client connection: it decides when to read, so that no client can make
 * the daemon's memory grow. Each protocol extends it, as the last handler of the Netty pipeline.
 *
 * <p>Decoded messages wait in a queue, and the protocol takes them in order. It may hold back the
 * next one because the client does not read its replies, the workers are busy or the disk lags.
 * Reading stops while any message waits, so at most one read's worth is ever held, and the socket's
 * full buffer then stops the client. {@link #advance()} tries again.
 *
 * <p>A client that has finished sending still gets its replies. The protocol says when the last one
 * is written, and ends with {@link #closeAfterWrites()}, or with {@link #drain()} if more input may
 * come. Everything but {@link #later} must be called on the connection's event loop.
 *
 * @param <M> the messages that the protocol's decoder makes
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
public abstract class FlowControl<M> extends SimpleChannelInboundHandler<M> {
  private static final Logger LOG = LoggerFactory.getLogger(FlowControl.class);
  private static final long DRAIN_SECONDS = 10;

  protected final Channel channel;
  private final Deque<M> waiting = new ArrayDeque<>();
  private boolean discarding;

  protected FlowControl(Channel channel) {
    // A message outlives the read that brought it, so Netty must not release it.
    super(/* autoRelease= */ false);
    this.channel = channel;
  }

  /**
   * Whether a message can be taken now. After a no, the protocol must call {@link #advance()} once
   * it may be a yes, unless it only waits for the channel to turn writable.
   */
  protected abstract boolean canTake(M message);

  /** Acts on a message, and from then on owns what it holds. */
  protected abstract void take(M message);

  /** Ends the connection if its work is done. Called whenever no more can be taken. */
  protected abstract void closeIfDone();

  /** Whether the client is waiting for the daemon, so that its silence is not idleness. */
  protected abstract boolean isBusy();

  /** Stops all open requests, since the connection has closed. */
  protected abstract void cancelRequests();

  /** Resumes the requests that paused because the client did not read. */
  protected void resumeRequests() {}

  /** Does the work that needs no further message. Called before each is offered. */
  protected void continueRequest() {}

  /** Frees what a message holds. Called for each that will never be taken. */
  protected void release(M message) {
    ReferenceCountUtil.release(message);
  }

  /** Tells the client that no more replies follow. */
  protected void shutdownOutput() {
    ((DuplexChannel) channel).shutdownOutput();
  }

  /** Hands over every message that can be taken, and reads on only if none is left. */
  protected final void advance() {
    continueRequest();
    while (!waiting.isEmpty() && canTake(waiting.element())) {
      take(waiting.remove());
      continueRequest();
    }
    channel.config().setAutoRead(waiting.isEmpty());
    closeIfDone();
  }

  /** The messages that have been read but not taken. */
  protected final Collection<M> waiting() {
    return Collections.unmodifiableCollection(waiting);
  }

  /** Throws away the waiting messages, and all that come later. */
  protected final void discardInput() {
    discarding = true;
    waiting.forEach(this::release);
    waiting.clear();
  }

  protected final boolean isDiscarding() {
    return discarding;
  }

  protected final void closeAfterWrites() {
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
  }

  /**
   * Ends the output, and reads on for a while before it closes. Closing with input unread would
   * reset the connection, and a client that reads only after sending could lose its reply. Follows
   * {@link #discardInput()} and the last write.
   */
  protected final void drain() {
    shutdownOutput();
    channel.config().setAutoRead(true);
    Future<?> deadline =
        channel.eventLoop().schedule(() -> channel.close(), DRAIN_SECONDS, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
  }

  /**
   * Runs a task on the event loop, after the replies sent so far. Its failure closes the channel.
   */
  protected final void later(Runnable task) {
    try {
      channel.eventLoop().execute(() -> runOrClose(task));
    } catch (RejectedExecutionException stopped) {
      // The event loop has shut down, and has closed the connection: there is nobody to tell.
    }
  }

  private void runOrClose(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      channel.pipeline().fireExceptionCaught(e);
    }
  }

  @Override
  protected final void channelRead0(ChannelHandlerContext context, M message) {
    if (discarding) {
      release(message);
    } else {
      waiting.add(message);
      advance();
    }
  }

  @Override
  public final void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      // Later, because Netty can fire this in the middle of one of our own writes.
      later(
          () -> {
            advance();
            resumeRequests();
          });
    }
  }

  @Override
  public final void channelInactive(ChannelHandlerContext context) {
    discardInput();
    cancelRequests();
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
}
