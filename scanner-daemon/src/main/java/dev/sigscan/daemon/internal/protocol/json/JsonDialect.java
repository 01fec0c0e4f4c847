package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.daemon.internal.action.QuarantineAdmin;
import dev.sigscan.daemon.internal.protocol.Dialect;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.ScanService;
import io.netty.channel.ChannelPipeline;
import java.util.Map;

/** Sets up a connection for sigscan's own protocol, which has one JSON object a line. */
public final class JsonDialect implements Dialect {
  private final ScanService service;
  private final QuarantineAdmin quarantine;

  private final Map<String, AdminOperation> admin;

  public JsonDialect(
      ScanService service, QuarantineAdmin quarantine, Map<String, AdminOperation> admin) {
    this.admin = Map.copyOf(admin);
    this.quarantine = quarantine;
    this.service = service;
  }

  @Override
  public boolean beginsWith(byte first) {
    return first == '{';
  }

  @Override
  public void install(ChannelPipeline pipeline) {
    pipeline.addLast(
        new FrameDecoder(), new JsonConnection(service, quarantine, admin, pipeline.channel()));
  }
}
