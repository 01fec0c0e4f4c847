package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.protocol.DescriptorReceiver;
import dev.sigscan.daemon.internal.protocol.Dialect;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;

/** Sets up a connection for clamd's protocol. It takes every one that does not begin as JSON. */
public final class ClamdDialect implements Dialect {
  private final ScanService service;

  private final Runnable onShutdown;

  /** {@code onShutdown} runs on the event loop when an admin asks the daemon to stop. */
  public ClamdDialect(ScanService service, Runnable onShutdown) {
    this.service = service;

    this.onShutdown = onShutdown;
  }

  @Override
  public boolean beginsWith(byte first) {
    return first != '{';
  }

  @Override
  public void install(ChannelPipeline pipeline) {
    Channel channel = pipeline.channel();
    pipeline.addLast(
        new ClamdDecoder(
            service.config().get(ClientLimits.STREAM_SIZE), DescriptorReceiver.of(channel)),
        new ClamdConnection(service, onShutdown, channel));
  }
}
