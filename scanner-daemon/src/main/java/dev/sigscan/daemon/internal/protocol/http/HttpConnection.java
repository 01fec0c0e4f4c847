package dev.sigscan.daemon.internal.protocol.http;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.protocol.Callers;
import dev.sigscan.daemon.internal.protocol.Stopping;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ByteProcessor;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The flow control of one connection: requests are served in order, and reading stops while a
 * message has to wait, so at most one read's worth is ever held.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class HttpConnection extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);

  /** How long to drop a refused body. Closing on unread bytes would destroy the response. */
  private static final long DISCARD_SECONDS = 10;

  /** When stopping, how long an idle connection waits for a request that is on its way. */
  private static final long LINGER_MILLIS = 500;

  private final ScanService service;
  private final Routes routes;
  private final SocketChannel channel;
  private final Deque<HttpObject> waiting = new ArrayDeque<>();
  private @Nullable ScanRequest scan;
  private boolean keepAlive;
  private boolean bodyUnread;
  private boolean requestArriving;
  private boolean inputEnded;
  private boolean closing;

  HttpConnection(ScanService service, Routes routes, SocketChannel channel) {
    this.service = service;
    this.routes = routes;
    this.channel = channel;
  }

  /** Whether the client is waiting for the daemon. */
  boolean isBusy() {
    return scan != null && !scan.wantsContent();
  }

  /** A handler to go before the codec, which says nothing until a request's head is whole. */
  ChannelHandler arrivals() {
    return new ChannelInboundHandlerAdapter() {
      @Override
      public void channelRead(ChannelHandlerContext context, Object bytes) {
        // Some clients send a line break after a body. It begins no request, and must not delay a
        // stop.
        requestArriving |= ((ByteBuf) bytes).forEachByte(ByteProcessor.FIND_NON_CRLF) >= 0;
        context.fireChannelRead(bytes);
      }
    };
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    requestArriving = !(message instanceof LastHttpContent);
    if (!closing && message instanceof HttpObject http) {
      waiting.add(http);
      advance();
    } else {
      ReferenceCountUtil.release(message);
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    // Later, because Netty can fire this in the middle of one of our own writes.
    later(this::advance);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      advance();
    } else if (event == Stopping.FINISH_REQUESTS) {
      channel.eventLoop().schedule(this::closeIfIdle, LINGER_MILLIS, TimeUnit.MILLISECONDS);
    } else if (event == Stopping.FAIL_REQUESTS && scan != null) {
      respond(Refusal.shuttingDown().response());
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    stopServing();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException || cause instanceof DecoderException) {
      LOG.debug("An HTTP connection broke: {}", SafeText.of(cause.toString()));
    } else {
      LOG.error("Closing an HTTP connection after a failure", cause);
    }
    context.close();
  }

  private void advance() {
    boolean moved = true;
    while (moved && !closing) {
      try {
        moved = step();
      } catch (Refusal refusal) {
        respond(refusal.response());
      }
    }
    channel.config().setAutoRead(waiting.isEmpty());
    if (inputEnded && scan == null && waiting.isEmpty()) {
      closeAfterWrites();
    }
  }

  /** Returns whether anything was done. */
  private boolean step() throws Refusal {
    if (scan != null) {
      Optional<FullHttpResponse> response = scan.advance();
      if (response.isPresent()) {
        respond(response.get());
        return true;
      } else if (!scan.wantsContent()) {
        return false;
      } else if (inputEnded && waiting.isEmpty()) {
        throw new Refusal(Refusal.Code.TRUNCATED, "the input ended before the body did");
      }
    }
    if (waiting.isEmpty() || !channel.isWritable()) {
      return false;
    }
    HttpObject message = waiting.remove();
    try {
      take(message);
    } finally {
      ReferenceCountUtil.release(message);
    }
    return true;
  }

  private void take(HttpObject message) throws Refusal {
    if (message.decoderResult().isFailure()) {
      bodyUnread = true;
      throw Refusal.malformed("not valid HTTP: " + message.decoderResult().cause().getMessage());
    } else if (message instanceof HttpRequest request) {
      begin(request);
    } else if (scan != null && message instanceof HttpContent content) {
      bodyUnread = !(content instanceof LastHttpContent);
      scan.take(content);
    }
  }

  private void begin(HttpRequest request) throws Refusal {
    boolean framed =
        request.headers().contains(HttpHeaderNames.CONTENT_LENGTH)
            || HttpUtil.isTransferEncodingChunked(request);
    keepAlive = HttpUtil.isKeepAlive(request) && request.protocolVersion().isKeepAliveDefault();
    bodyUnread =
        HttpUtil.isTransferEncodingChunked(request) || HttpUtil.getContentLength(request, 0L) > 0;
    Optional<FullHttpResponse> response = routes.answer(request);
    if (response.isPresent()) {
      respond(response.get());
      return;
    }
    if (!framed) {
      // HTTP takes such a body for empty, so what the client sent would pass as clean, unread.
      bodyUnread = true;
      throw new Refusal(Refusal.Code.LENGTH_REQUIRED, "give a Content-Length, or send chunks");
    }
    scan = new ScanRequest(service, Callers.of(channel), request, this::later, this::advance);
    if (HttpUtil.is100ContinueExpected(request)) {
      channel.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
  }

  private void respond(FullHttpResponse response) {
    endScan();
    if (keepAlive && !bodyUnread && !routes.isStopping()) {
      channel.writeAndFlush(response);
      return;
    }
    boolean moreComing = bodyUnread || waiting.stream().anyMatch(HttpRequest.class::isInstance);
    stopServing();
    HttpUtil.setKeepAlive(response, false);
    channel
        .writeAndFlush(response)
        .addListener(moreComing ? written -> discardInput() : written -> channel.close());
  }

  private void discardInput() {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls == null) {
      channel.shutdownOutput();
    } else {
      tls.closeOutbound();
    }
    channel.config().setAutoRead(true);
    var timer =
        channel.eventLoop().schedule(() -> channel.close(), DISCARD_SECONDS, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> timer.cancel(false));
  }

  private void closeIfIdle() {
    if (!closing && scan == null && waiting.isEmpty() && !requestArriving) {
      closeAfterWrites();
    }
  }

  private void closeAfterWrites() {
    stopServing();
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
  }

  private void stopServing() {
    closing = true;
    endScan();
    waiting.forEach(ReferenceCountUtil::release);
    waiting.clear();
  }

  private void endScan() {
    if (scan != null) {
      scan.close();
      scan = null;
    }
  }

  private void later(Runnable task) {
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
}
