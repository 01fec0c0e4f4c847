package dev.sigscan.daemon.internal.local;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.ScanService;
import java.util.Map;

/** The requests that change and show single signatures. */
public final class SignatureOperations {
  private SignatureOperations() {}

  /** The operations by name. */
  public static Map<String, AdminOperation> of(Config config, ScanService service) {
    return Map.of();
  }
}
