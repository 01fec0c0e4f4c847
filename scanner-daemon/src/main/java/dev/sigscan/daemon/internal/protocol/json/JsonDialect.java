package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.daemon.internal.action.QuarantineDesk;
import dev.sigscan.daemon.internal.protocol.Dialect;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.channel.ChannelPipeline;
import java.util.Map;

/** sigscan's own protocol. */
public final class JsonDialect implements Dialect {
  private final ScanService service;
  private final QuarantineDesk desk;

  private final Map<String, AdminOperation> admin;

  public JsonDialect(ScanService service, QuarantineDesk desk, Map<String, AdminOperation> admin) {
    this.admin = Map.copyOf(admin);
    this.desk = desk;
    this.service = service;
  }

  @Override
  public boolean beginsWith(byte first) {
    return first == '{';
  }

  @Override
  public void install(ChannelPipeline pipeline) {
    pipeline.addLast(new FrameDecoder(), new Operations(service, desk, admin, pipeline.channel()));
  }
}
