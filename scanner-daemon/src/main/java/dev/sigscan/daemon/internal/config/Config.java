package dev.sigscan.daemon.internal.config;

import dev.sigscan.LoadOptions;
import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.files.UserFolders;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The settings of one daemon. Each source, from the defaults to the flags, changes a builder. */
public record Config(
    List<Path> databases,
    LoadOptions loadOptions,
    ScanOptions scanOptions,
    Path socket,
    Set<PosixFilePermission> socketMode,
    AccessSettings access,
    ClamdSettings clamd,
    ProcessSettings process,
    Path state,
    Path cacheFolder,
    HttpSettings http,
    ActionSettings actions,
    UpdateSettings update,
    List<WatchedFolder> watch,
    boolean cache,
    int threads,
    Limits limits) {
  public static final int MAX_THREADS = 1024;

  /** Where streams and members are kept that are too large for memory. */
  public Path spoolFolder() {
    return process.temporaryFolder().orElse(state);
  }

  /** Starts from the defaults of the user who runs this process. */
  public static Builder builder() {
    return new Builder();
  }

  /** Collects settings; a later value replaces an earlier one. */
  public static final class Builder {
    private final UserFolders user = UserFolders.current();
    private List<Path> databases = List.of(UserFolders.bundledSignatures());
    private LoadOptions loadOptions = LoadOptions.defaults();
    private ScanOptions scanOptions = ScanOptions.defaults();
    private @Nullable Path socket;
    private @Nullable Set<PosixFilePermission> socketMode;
    private AccessSettings access = AccessSettings.defaults();
    private ClamdSettings clamd = ClamdSettings.DEFAULTS;
    private @Nullable ProcessSettings process;
    private Path state = user.state();
    private @Nullable Path cacheFolder;
    private HttpSettings http = HttpSettings.DEFAULTS;
    private ActionSettings actions = ActionSettings.DEFAULTS;
    private List<WatchedFolder> watch = List.of();
    private UpdateSettings update = UpdateSettings.DEFAULTS;
    private boolean cache = true;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Limits limits = Limits.DEFAULTS;

    private Builder() {}

    public Builder databases(List<Path> databases) {
      this.databases = databases.stream().map(RawPaths::absolute).toList();
      return this;
    }

    public Builder potentiallyUnwanted(boolean load) {
      this.loadOptions = loadOptions.withPotentiallyUnwanted(load);
      return this;
    }

    public Builder loadOptions(UnaryOperator<LoadOptions> change) {
      this.loadOptions = change.apply(loadOptions);
      return this;
    }

    public Builder scanOptions(UnaryOperator<ScanOptions> change) {
      this.scanOptions = change.apply(scanOptions);
      return this;
    }

    public Builder socket(Path socket) {
      this.socket = socket;
      return this;
    }

    public Builder socketMode(Set<PosixFilePermission> socketMode) {
      this.socketMode = Set.copyOf(socketMode);
      return this;
    }

    public Builder access(UnaryOperator<AccessSettings> change) {
      this.access = change.apply(access);
      return this;
    }

    public Builder clamd(UnaryOperator<ClamdSettings> change) {
      this.clamd = change.apply(clamd);
      return this;
    }

    public Builder process(ProcessSettings process) {
      this.process = process;
      return this;
    }

    /** Only a {@code clamd.conf} has settings for the process. */
    public boolean isFromClamdConf() {
      return process != null;
    }

    public ProcessSettings process() {
      return process != null ? process : ProcessSettings.NONE;
    }

    public Builder state(Path state) {
      this.state = RawPaths.absolute(state);
      return this;
    }

    public Builder cacheFolder(Path folder) {
      this.cacheFolder = RawPaths.absolute(folder);
      return this;
    }

    public Builder actions(UnaryOperator<ActionSettings> change) {
      this.actions = change.apply(actions);
      return this;
    }

    public Builder http(UnaryOperator<HttpSettings> change) {
      this.http = change.apply(http);
      return this;
    }

    public Builder watch(List<WatchedFolder> watch) {
      this.watch = List.copyOf(watch);
      return this;
    }

    public Builder update(UpdateSettings update) {
      this.update = update;
      return this;
    }

    public Builder cache(boolean cache) {
      this.cache = cache;
      return this;
    }

    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    public Builder limits(UnaryOperator<Limits> change) {
      return limits(change.apply(limits));
    }

    public Builder limits(Limits limits) {
      this.limits = limits;
      return this;
    }

    /** Creates the default socket's folder, if no other socket was chosen. */
    public Config build() throws IOException {
      Path chosenSocket = socket != null ? socket : user.daemonSocket();
      String defaultMode = access.socketGroup().isPresent() ? "rw-rw----" : "rw-------";
      return new Config(
          databases,
          loadOptions,
          scanOptions,
          chosenSocket,
          socketMode != null ? socketMode : PosixFilePermissions.fromString(defaultMode),
          access,
          clamd,
          process(),
          state,
          cacheFolder != null ? cacheFolder : state.resolve("cache"),
          http,
          actions,
          update,
          watch,
          cache,
          threads,
          limits);
    }
  }
}
