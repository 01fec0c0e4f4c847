package dev.sigscan.daemon.internal.protocol;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.AccessSettings;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.linux.socket.InheritedSocket;
import dev.sigscan.daemon.internal.service.worker.Threads;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.DefaultChannelId;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.DomainSocketChannel;
import io.netty.channel.unix.UnixChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Listens on the Unix socket and on TCP. One event loop serves all connections, as it only moves
 * bytes.
 */
public final class SocketServer {
  /** With more unsent bytes than the high mark, a connection's requests pause. */
  private static final WriteBufferWaterMark UNSENT_BYTES =
      new WriteBufferWaterMark(128 << 10, 256 << 10);

  private static final int WRITES_PER_FLUSH = 256;
  private static final Duration TIME_TO_READ_ERRORS = Duration.ofSeconds(1);

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(1, Threads.named("socket"), HalfCloseSafeEpoll.factory());
  private final ChannelGroup connections = new DefaultChannelGroup(loop.next());
  private final List<Dialect> dialects;
  private final Config config;
  private final ChannelGroup listeners = new DefaultChannelGroup(loop.next());

  public SocketServer(List<Dialect> dialects, Config config) {
    this.config = config;
    this.dialects = dialects;
  }

  /** Starts Netty, which is slow enough to be worth doing while the database loads. */
  public static void prepare() {
    // Its flight recorder events would load the recorder's classes.
    System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
    if (Epoll.isAvailable()) {
      ByteBufAllocator.DEFAULT.buffer().release();
      DefaultChannelId.newInstance();
    }
  }

  /** Binds the socket, in place of a stale one if need be. */
  public void listen(Path path, Set<PosixFilePermission> mode) throws IOException {
    SocketFile.requireFree(path);
    try {
      Path folder = path.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Channel channel = await(bootstrap(EpollServerDomainSocketChannel::new).register());
      listeners.add(channel);
      // Linux gives the file the mode of the unbound socket, so it starts closed to all.
      int descriptor = ((UnixChannel) channel).fd().intValue();
      Files.setPosixFilePermissions(Path.of("/proc/self/fd/" + descriptor), Set.of());
      await(channel.bind(new DomainSocketAddress(path.toString())));
      SocketFile.open(path, config.get(AccessSettings.SOCKET_GROUP), mode);
    } catch (IOException e) {
      throw SocketFile.cannotListen(path, Problem.of(e).message());
    }
  }

  /** Binds a TCP address, and returns it with the port that was chosen if it asked for port 0. */
  public InetSocketAddress listen(InetSocketAddress address) throws IOException {
    try {
      Channel channel = await(bootstrap(EpollServerSocketChannel::new).bind(address));
      listeners.add(channel);
      return (InetSocketAddress) channel.localAddress();
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on " + NetUtil.toSocketAddressString(address) + ": " + e.getMessage(), e);
    }
  }

  /** Serves a socket that is bound already. Its file, mode and owner stay the opener's business. */
  public void adopt(InheritedSocket socket) throws IOException {
    ChannelFactory<ServerChannel> existing =
        () ->
            socket.isUnix()
                ? new EpollServerDomainSocketChannel(socket.descriptor())
                : new EpollServerSocketChannel(socket.descriptor());
    Channel channel = await(bootstrap(existing).register());
    listeners.add(channel);
    // Netty starts accepting on its own only after a bind.
    channel.read();
  }

  /** The thread that serves all connections. */
  public Executor thread() {
    return loop;
  }

  /** Removes its own socket, gives open requests {@code grace} to finish, and fails the rest. */
  public void stop(Duration grace) {
    // Netty deletes the socket file that it bound.
    listeners.close().awaitUninterruptibly();
    ShutdownPhase.FINISH_REQUESTS.announce(connections, grace);
    ShutdownPhase.FAIL_REQUESTS.announce(connections, TIME_TO_READ_ERRORS);
    connections.close().awaitUninterruptibly();
    loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private ServerBootstrap bootstrap(ChannelFactory<ServerChannel> kind) {
    ConnectionLimits limits = new ConnectionLimits(config);
    return new ServerBootstrap()
        .group(loop)
        .channelFactory(kind)
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
        .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT_BYTES)
        .childHandler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel connection) {
                connections.add(connection);
                if (connection instanceof DomainSocketChannel local) {
                  DescriptorReceiver.install(local);
                }
                connection
                    .pipeline()
                    .addLast(limits)
                    .addLast(new FlushConsolidationHandler(WRITES_PER_FLUSH, true))
                    .addLast(new HangUpProbe(), new DialectDetector(dialects));
              }
            });
  }

  private static Channel await(ChannelFuture step) throws IOException {
    if (!step.awaitUninterruptibly().isSuccess()) {
      throw new IOException(step.cause().getMessage(), step.cause());
    }
    return step.channel();
  }
}
