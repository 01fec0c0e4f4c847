package dev.sigscan.daemon.internal.protocol.http;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.HttpSettings;
import dev.sigscan.daemon.internal.protocol.ConnectionLimits;
import dev.sigscan.daemon.internal.protocol.ShutdownPhase;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.worker.Threads;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens for HTTP, on an event loop of its own so that TLS cannot slow the other listeners. */
public final class HttpServer {
  private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);
  private static final Duration TIME_TO_READ_ERRORS = Duration.ofSeconds(1);
  private static final int MAX_HEADER_BYTES = 32 << 10;
  private static final int MAX_CHUNK_BYTES = 64 << 10;

  private final ScanService service;
  private final Config config;
  private final ConnectionLimits limits;
  private final Routes routes;
  private final @Nullable SslContext tls;
  private final EventLoopGroup loop;
  private final ChannelGroup connections;
  private @Nullable Channel listener;

  private long drainEnd;

  /** Reads the TLS files and starts counting scans, but does not listen yet. */
  public HttpServer(ScanService service, Config config) throws IOException {
    this.service = service;
    this.config = config;

    this.limits = new ConnectionLimits(config);
    Optional<HttpSettings.Tls> files = HttpSettings.tls(config);
    this.tls = files.isPresent() ? TlsFiles.load(files.get()) : null;
    this.routes = new Routes(service, HttpSettings.token(config));
    this.loop =
        new MultiThreadIoEventLoopGroup(1, Threads.named("http"), NioIoHandler.newFactory());
    this.connections = new DefaultChannelGroup(loop.next());
  }

  public void listen() throws IOException {
    InetSocketAddress address = config.get(HttpSettings.LISTEN).orElseThrow();
    String place = address.getHostString() + ":" + address.getPort();
    ChannelFuture bound = bootstrap().bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "cannot listen for HTTP on " + place + ": " + bound.cause().getMessage(), bound.cause());
    }
    listener = bound.channel();
    LOG.info("Serving {} on {}", tls == null ? "HTTP" : "HTTPS", place);
  }

  /**
   * Fails /readyz and closes each connection after its next response, but still serves scans. A
   * balancer checks the TCP listener by /readyz too, so if there is one, this returns only when the
   * drain is over and that listener may close.
   */
  public void beginStop() {
    drainEnd = System.nanoTime() + config.get(HttpSettings.DRAIN).toNanos();
    routes.beginStop();
    if (config.get(ConfigKeys.TCP).isPresent() && listener != null) {
      awaitDrain();
    }
  }

  /** Follows {@link #beginStop()}. Unless {@code graceful}, open requests fail at once. */
  public void finishStop(boolean graceful) {
    if (graceful) {
      awaitDrain();
    }
    if (listener != null) {
      listener.close().awaitUninterruptibly();
    }
    // Connections accepted just before the close join the group in a task of the loop.
    loop.submit(() -> {}).awaitUninterruptibly();
    ShutdownPhase.FINISH_REQUESTS.announce(
        connections, graceful ? config.get(HttpSettings.GRACE) : Duration.ZERO);
    ShutdownPhase.FAIL_REQUESTS.announce(
        connections, graceful ? TIME_TO_READ_ERRORS : Duration.ZERO);
    connections.close().awaitUninterruptibly();
    loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private void awaitDrain() {
    while (System.nanoTime() - drainEnd < 0) {
      LockSupport.parkNanos(drainEnd - System.nanoTime());
    }
  }

  private ServerBootstrap bootstrap() {
    return new ServerBootstrap()
        .group(loop)
        .channel(NioServerSocketChannel.class)
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
        .childHandler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel channel) {
                install(channel);
              }
            });
  }

  private void install(SocketChannel channel) {
    connections.add(channel);
    channel.pipeline().addLast(limits);
    if (tls != null) {
      channel.pipeline().addLast(tls.newHandler(channel.alloc()));
    }
    HttpDecoderConfig decoding =
        new HttpDecoderConfig().setMaxHeaderSize(MAX_HEADER_BYTES).setMaxChunkSize(MAX_CHUNK_BYTES);
    HttpConnection connection = new HttpConnection(service, routes, channel);
    // Past its limit on pipelined requests, the codec closes the connection. None is needed, since
    // reading stops while a request waits.
    HttpServerCodec codec = new HttpServerCodec(decoding, Integer.MAX_VALUE);
    channel.pipeline().addLast(connection.arrivals(), codec, connection);
  }
}
