package dev.sigscan.daemon.internal.config;

import dev.sigscan.LoadOptions;
import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.files.UserFolders;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The value of every setting of one daemon. Each source, from the file to the flags, changes a
 * builder.
 */
public record Config(Map<ConfigKey<?>, Object> values) {
  public static final int MAX_THREADS = 1024;

  /** Nothing is set, so every setting has its default, and there is no socket yet. */
  public static final Config DEFAULTS = new Config(Map.of());

  public static Builder builder() {
    return new Builder();
  }

  @SuppressWarnings("unchecked") // Values are stored by with(), which takes only the key's type.
  public <T> T get(ConfigKey<T> key) {
    Object value = values.get(key);
    return value != null ? (T) value : key.defaultIn(this);
  }

  public <T> Config with(ConfigKey<T> key, T value) {
    Map<ConfigKey<?>, Object> changed = new HashMap<>(values);
    changed.put(key, value);
    return new Config(Map.copyOf(changed));
  }

  public List<Path> databases() {
    return get(ConfigKeys.DATABASES);
  }

  public LoadOptions loadOptions() {
    return get(ConfigKeys.LOAD_OPTIONS);
  }

  public ScanOptions scanOptions() {
    return get(ConfigKeys.SCAN_OPTIONS);
  }

  public Path socket() {
    return get(ConfigKeys.SOCKET).orElseThrow();
  }

  public Set<PosixFilePermission> socketMode() {
    return get(ConfigKeys.SOCKET_MODE);
  }

  public ProcessSettings process() {
    return get(ConfigKeys.PROCESS);
  }

  public Path state() {
    return get(ConfigKeys.STATE);
  }

  public Path cacheFolder() {
    return get(ConfigKeys.CACHE_FOLDER);
  }

  public List<WatchedFolder> watch() {
    return get(ConfigKeys.WATCH);
  }

  public boolean cache() {
    return get(ConfigKeys.CACHE);
  }

  public int threads() {
    return get(ConfigKeys.THREADS);
  }

  public AccessSettings access() {
    return new AccessSettings(this);
  }

  public ClamdSettings clamd() {
    return new ClamdSettings(this);
  }

  public HttpSettings http() {
    return new HttpSettings(this);
  }

  public ActionSettings actions() {
    return new ActionSettings(this);
  }

  public UpdateSettings update() {
    return new UpdateSettings(this);
  }

  public ClientLimits limits() {
    return new ClientLimits(this);
  }

  /** Where streams and members are kept that are too large for memory. */
  public Path spoolFolder() {
    return process().temporaryFolder().orElse(state());
  }

  /** Collects settings; a later value replaces an earlier one. */
  public static final class Builder {
    private Config config = DEFAULTS;

    private Builder() {}

    public <T> T get(ConfigKey<T> key) {
      return config.get(key);
    }

    public <T> Builder set(ConfigKey<T> key, T value) {
      config = config.with(key, value);
      return this;
    }

    public Builder databases(List<Path> databases) {
      return set(ConfigKeys.DATABASES, databases.stream().map(RawPaths::absolute).toList());
    }

    public Builder potentiallyUnwanted(boolean load) {
      return loadOptions(options -> options.withPotentiallyUnwanted(load));
    }

    public Builder loadOptions(UnaryOperator<LoadOptions> change) {
      return set(ConfigKeys.LOAD_OPTIONS, change.apply(config.loadOptions()));
    }

    public Builder scanOptions(UnaryOperator<ScanOptions> change) {
      return set(ConfigKeys.SCAN_OPTIONS, change.apply(config.scanOptions()));
    }

    public Builder socket(Path socket) {
      return set(ConfigKeys.SOCKET, Optional.of(socket));
    }

    public Builder socketMode(Set<PosixFilePermission> mode) {
      return set(ConfigKeys.SOCKET_MODE, Set.copyOf(mode));
    }

    public Builder state(Path state) {
      return set(ConfigKeys.STATE, RawPaths.absolute(state));
    }

    public Builder watch(List<WatchedFolder> watch) {
      return set(ConfigKeys.WATCH, List.copyOf(watch));
    }

    public Builder threads(int threads) {
      return set(ConfigKeys.THREADS, threads);
    }

    public Builder clamd(UnaryOperator<ClamdSettings> change) {
      config = change.apply(config.clamd()).config();
      return this;
    }

    public Builder access(UnaryOperator<AccessSettings> change) {
      return copy(AccessSettings.SECTION, change.apply(config.access()).config());
    }

    public Builder actions(UnaryOperator<ActionSettings> change) {
      return copy(ActionSettings.SECTION, change.apply(config.actions()).config());
    }

    public Builder http(UnaryOperator<HttpSettings> change) {
      return copy(HttpSettings.SECTION, change.apply(config.http()).config());
    }

    public Builder update(UpdateSettings update) {
      return copy(UpdateSettings.SECTION, update.config());
    }

    public Builder limits(UnaryOperator<ClientLimits> change) {
      return limits(change.apply(config.limits()));
    }

    public Builder limits(ClientLimits limits) {
      return set(ClientLimits.STREAM_SIZE, limits.streamSize())
          .set(ClientLimits.CONNECTIONS, limits.connections())
          .set(ClientLimits.SPOOL_SIZE, limits.spoolSize())
          .set(ClientLimits.IDLE_TIME, limits.idleTime());
    }

    /** Only a {@code clamd.conf} has settings for the process. */
    public boolean isFromClamdConf() {
      return config.values.containsKey(ConfigKeys.PROCESS);
    }

    public ProcessSettings process() {
      return config.process();
    }

    /** Creates the default socket's folder, if no other socket was chosen. */
    public Config build() throws IOException {
      Builder built = new Builder();
      built.config = config;
      if (get(ConfigKeys.SOCKET).isEmpty()) {
        built.socket(UserFolders.current().daemonSocket());
      }
      // Defaults are fixed now: some depend on the user, whom the daemon may change.
      return built.copy(ConfigKeys.FILE, built.config).config;
    }

    private Builder copy(ConfigSection section, Config from) {
      section.keys().forEach(key -> copy(key, from));
      return this;
    }

    private <T> void copy(ConfigKey<T> key, Config from) {
      set(key, from.get(key));
    }
  }
}
