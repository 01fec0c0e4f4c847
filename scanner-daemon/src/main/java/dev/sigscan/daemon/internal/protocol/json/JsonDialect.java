package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.daemon.internal.action.QuarantineDesk;
import dev.sigscan.daemon.internal.protocol.Dialect;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.channel.ChannelPipeline;

/** sigscan's own protocol. */
public final class JsonDialect implements Dialect {
  private final ScanService service;
  private final QuarantineDesk desk;

  public JsonDialect(ScanService service, QuarantineDesk desk) {
    this.desk = desk;
    this.service = service;
  }

  @Override
  public boolean beginsWith(byte first) {
    return first == '{';
  }

  @Override
  public void install(ChannelPipeline pipeline) {
    pipeline.addLast(new FrameDecoder(), new Session(service, desk, pipeline.channel()));
  }
}
