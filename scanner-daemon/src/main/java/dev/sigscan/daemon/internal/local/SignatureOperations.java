package dev.sigscan.daemon.internal.local;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.CurrentDatabase;
import dev.sigscan.daemon.internal.service.ScanService;
import java.nio.file.Path;
import java.util.Map;

/** The requests that change and show single signatures. */
public final class SignatureOperations {
  private SignatureOperations() {}

  /** The operations by name. */
  public static Map<String, AdminOperation> of(Config config, ScanService service) {
    Path folder = config.state().resolve(CurrentDatabase.LOCAL);
    Listing listing = new Listing(folder, service.database(), config.loadOptions());
    Changes changes = new Changes(folder, service.database(), listing);
    return Map.of(
        "db-add", (request, caller, items) -> changes.add(new Arguments(request), caller),
        "db-remove", (request, caller, items) -> changes.remove(new Arguments(request), caller),
        "db-ignore", (request, caller, items) -> changes.ignore(new Arguments(request), caller),
        "db-allow", (request, caller, items) -> changes.allow(new Arguments(request), caller),
        "db-list", (request, caller, items) -> listing.list(new Arguments(request), items),
        "db-show", (request, caller, items) -> listing.show(new Arguments(request), items));
  }
}
