package dev.sigscan.daemon.internal.update;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.UpdateSettings;
import dev.sigscan.daemon.internal.config.value.WebAddress;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.CurrentDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The daemon's handling of signed signature bundles: the first download at its start, and the
 * requests to upload, install and roll back.
 */
public final class Updates {
  private static final Logger LOG = LoggerFactory.getLogger(Updates.class);

  private final Config config;
  private final BundleInstaller installer;
  private final Uploads uploads;
  private final @Nullable Mirror mirror;

  private Updates(Config config) throws IOException {
    this.config = config;
    installer = new BundleInstaller(config, step -> {});
    uploads = new Uploads(config.state(), config.get(UpdateSettings.MAX_SIZE));
    mirror =
        config
            .get(UpdateSettings.MIRROR)
            .map(address -> new Mirror(address, config, installer))
            .orElse(null);
  }

  /**
   * Prepares the state folder for the first load.
   *
   * @throws IOException also if there is a mirror but no bundle, and none can be fetched: the
   *     daemon would pass everything that the bundle detects
   */
  public static Updates open(Config config) throws IOException {
    Updates updates = new Updates(config);
    long version = updates.installer.version();
    Mirror mirror = updates.mirror;
    if (version > 0) {
      LOG.info("Bundle version {} is installed", version);
    } else if (mirror != null) {
      String failure =
          "no bundle is installed, and none could be fetched from " + mirror.name() + ": ";
      InstallOutcome outcome;
      try {
        outcome = mirror.poll("the starting daemon", () -> {});
      } catch (IOException e) {
        throw new IOException(failure + Problem.of(e).message(), e);
      }
      if (outcome.kind() == InstallOutcome.Kind.HELD_BACK) {
        throw new IOException(failure + "its version was rolled back");
      }
    }
    return updates;
  }

  /** The operations by name. */
  public Map<String, AdminOperation> operations(CurrentDatabase database) {
    return Map.of(
        "db-upload", (request, caller, items) -> upload(request),
        "db-install",
            (request, caller, items) -> reply(install(request, caller, database), database),
        "db-rollback", (request, caller, items) -> reply(rollBack(caller, database), database));
  }

  public void startPolling(CurrentDatabase database) {
    if (mirror != null) {
      mirror.startPolling(() -> reload(database));
    }
  }

  public void close() {
    if (mirror != null) {
      mirror.close();
    }
    try {
      uploads.close();
    } catch (IOException e) {
      LOG.warn("Cannot close an unfinished upload", e);
    }
  }

  private Map<String, ?> upload(JsonNode request) throws IOException {
    installer.requireKeys();
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text(request, "data"));
    } catch (IllegalArgumentException e) {
      throw new IOException("'data' must be Base64", e);
    }
    return Map.of(
        "upload", uploads.append(request.has("upload") ? text(request, "upload") : null, bytes));
  }

  private InstallOutcome install(JsonNode request, Caller caller, CurrentDatabase database)
      throws IOException {
    try {
      if (request.has("path") || (request.has("upload") && request.has("url"))) {
        throw new IOException("give either 'upload', from db-upload, or 'url'");
      } else if (request.has("upload")) {
        return installFrom(uploads.take(text(request, "upload")), caller.name(), database);
      } else if (request.has("url")) {
        installer.requireKeys();
        URI address =
            WebAddress.parse(text(request, "url"))
                .orElseThrow(() -> new IOException("the URL must be " + WebAddress.EXPECTED));
        return installFrom(
            Objects.requireNonNull(Download.start(address, Map.of(), config)),
            caller.name() + " from " + Download.name(address),
            database);
      } else if (mirror == null) {
        throw new IOException("no mirror is configured; name a bundle's file or URL");
      }
      return mirror.poll(caller.name(), () -> reload(database));
    } catch (IOException e) {
      LOG.warn(
          "No bundle installed for {}: {}", caller.name(), SafeText.of(Problem.of(e).message()));
      throw e;
    }
  }

  private InstallOutcome installFrom(InputStream bundle, String who, CurrentDatabase database)
      throws IOException {
    try (bundle) {
      InstallOutcome outcome = installer.install(bundle, who, () -> reload(database));
      if (outcome.kind() == InstallOutcome.Kind.HELD_BACK) {
        throw new IOException(
            "this version, or a later one, was rolled back; pack with a higher version");
      }
      return outcome;
    }
  }

  private InstallOutcome rollBack(Caller caller, CurrentDatabase database) throws IOException {
    InstallOutcome outcome = installer.rollBack(caller.name(), () -> reload(database));
    if (mirror != null) {
      mirror.forget();
    }
    return outcome;
  }

  private static void reload(CurrentDatabase database) throws IOException {
    try {
      database.reload().get();
    } catch (ExecutionException e) {
      throw new IOException(
          "the database would not load: " + database.reloadError().orElseGet(e::toString), e);
    } catch (InterruptedException e) {
      // Not flagged again: that would break the writes which undo the change.
      throw new IOException("the daemon is stopping", e);
    }
  }

  private static Map<String, ?> reply(InstallOutcome outcome, CurrentDatabase database) {
    return Map.of(
        "outcome",
        outcome.word(),
        "version",
        outcome.version(),
        "database",
        database.get().database().id());
  }

  private static String text(JsonNode request, String field) throws IOException {
    if (!request.path(field).isTextual()) {
      throw new IOException("'" + field + "' must be a string");
    }
    return request.path(field).asText();
  }
}
