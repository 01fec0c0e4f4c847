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
    SignatureListing listing =
        new SignatureListing(folder, service.database(), config.loadOptions());
    SignatureEditor editor = new SignatureEditor(folder, service.database(), listing);
    return Map.of(
        "db-add", (request, caller, items) -> editor.add(new SignatureRequest(request), caller),
        "db-remove",
            (request, caller, items) -> editor.remove(new SignatureRequest(request), caller),
        "db-ignore",
            (request, caller, items) -> editor.ignore(new SignatureRequest(request), caller),
        "db-allow", (request, caller, items) -> editor.allow(new SignatureRequest(request), caller),
        "db-list", (request, caller, items) -> listing.list(new SignatureRequest(request), items),
        "db-show", (request, caller, items) -> listing.show(new SignatureRequest(request), items));
  }
}
