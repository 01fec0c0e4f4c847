package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.config.ClamdSettings;
import dev.sigscan.daemon.internal.protocol.DescriptorReceiver;
import dev.sigscan.daemon.internal.protocol.Dialect;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;

/** Sets up a connection for clamd's protocol. It takes every one that does not begin as JSON. */
public final class ClamdDialect implements Dialect {
  private final ScanService service;
  private final ClamdSettings settings;
  private final Runnable onShutdown;

  /** {@code onShutdown} runs on the event loop when an admin asks the daemon to stop. */
  public ClamdDialect(ScanService service, ClamdSettings settings, Runnable onShutdown) {
    this.service = service;
    this.settings = settings;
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
        new ClamdDecoder(service.limits().streamSize(), DescriptorReceiver.of(channel)),
        new ClamdConnection(service, settings, onShutdown, channel));
  }
}
