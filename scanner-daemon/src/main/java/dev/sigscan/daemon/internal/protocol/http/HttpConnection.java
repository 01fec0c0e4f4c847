package dev.sigscan.daemon.internal.protocol.http;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.protocol.Callers;
import dev.sigscan.daemon.internal.protocol.FlowControl;
import dev.sigscan.daemon.internal.protocol.ShutdownPhase;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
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
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One HTTP connection: serves its requests one at a time, in order, on its event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class HttpConnection extends FlowControl<HttpObject> {
  private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);

  /** When stopping, how long an idle connection waits for a request that is on its way. */
  private static final long LINGER_MILLIS = 500;

  private final ScanService service;
  private final Routes routes;
  private @Nullable ScanRequest scan;
  private boolean keepAlive;
  private boolean bodyUnread;
  private boolean requestArriving;
  private boolean inputEnded;

  HttpConnection(ScanService service, Routes routes, Channel channel) {
    super(channel);
    this.service = service;
    this.routes = routes;
  }

  @Override
  protected boolean isBusy() {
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
  public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
    requestArriving = !(message instanceof LastHttpContent);
    super.channelRead(context, message);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      advance();
    } else if (event == ShutdownPhase.FINISH_REQUESTS) {
      channel.eventLoop().schedule(this::closeIfIdle, LINGER_MILLIS, TimeUnit.MILLISECONDS);
    } else if (event == ShutdownPhase.FAIL_REQUESTS && scan != null) {
      respond(HttpErrorException.shuttingDown().response());
    }
  }

  @Override
  protected void cancelRequests() {
    if (scan != null) {
      scan.close();
      scan = null;
    }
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

  @Override
  protected void continueRequest() {
    if (scan == null) {
      return;
    }
    try {
      Optional<FullHttpResponse> response = scan.advance();
      if (response.isPresent()) {
        respond(response.get());
      } else if (scan.wantsContent() && inputEnded && waiting().isEmpty()) {
        throw new HttpErrorException(
            HttpErrorException.Code.TRUNCATED, "the input ended before the body did");
      }
    } catch (HttpErrorException refusal) {
      respond(refusal.response());
    }
  }

  @Override
  protected boolean canTake(HttpObject message) {
    return !isBusy() && channel.isWritable();
  }

  @Override
  protected void take(HttpObject message) {
    try {
      serve(message);
    } catch (HttpErrorException refusal) {
      respond(refusal.response());
    } finally {
      release(message);
    }
  }

  private void serve(HttpObject message) throws HttpErrorException {
    if (message.decoderResult().isFailure()) {
      bodyUnread = true;
      throw HttpErrorException.malformed(
          "not valid HTTP: " + message.decoderResult().cause().getMessage());
    } else if (message instanceof HttpRequest request) {
      begin(request);
    } else if (scan != null && message instanceof HttpContent content) {
      bodyUnread = !(content instanceof LastHttpContent);
      scan.take(content);
    }
  }

  private void begin(HttpRequest request) throws HttpErrorException {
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
      throw new HttpErrorException(
          HttpErrorException.Code.LENGTH_REQUIRED, "give a Content-Length, or send chunks");
    }
    scan = new ScanRequest(service, Callers.of(channel), request, this::later, this::advance);
    if (HttpUtil.is100ContinueExpected(request)) {
      channel.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
  }

  private void respond(FullHttpResponse response) {
    cancelRequests();
    if (keepAlive && !bodyUnread && !routes.isStopping()) {
      channel.writeAndFlush(response);
      return;
    }
    boolean moreComing = bodyUnread || waiting().stream().anyMatch(HttpRequest.class::isInstance);
    discardInput();
    HttpUtil.setKeepAlive(response, false);
    channel
        .writeAndFlush(response)
        .addListener(moreComing ? written -> drain() : written -> channel.close());
  }

  @Override
  protected void shutdownOutput() {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls == null) {
      super.shutdownOutput();
    } else {
      tls.closeOutbound();
    }
  }

  @Override
  protected void closeIfDone() {
    if (inputEnded && scan == null && waiting().isEmpty()) {
      discardInput();
      closeAfterWrites();
    }
  }

  private void closeIfIdle() {
    if (!isDiscarding() && scan == null && waiting().isEmpty() && !requestArriving) {
      discardInput();
      closeAfterWrites();
    }
  }
}
