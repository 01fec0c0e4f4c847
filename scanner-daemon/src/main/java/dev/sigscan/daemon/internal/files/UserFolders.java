package dev.sigscan.daemon.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Optional;

/** The default places of the socket, the state and the signatures, for one user. */
public final class UserFolders {
  private static final String SOCKET_NAME = "sigscan.sock";
  public static final Path SYSTEM_SOCKET = Path.of("/run/sigscan", SOCKET_NAME);
  private static final int GROUP_AND_OTHER_BITS = 0x3f;

  private final long user;
  private final Map<String, String> environment;

  UserFolders(long user, Map<String, String> environment) {
    this.user = user;
    this.environment = environment;
  }

  /** The folders of the user who runs this process. */
  public static UserFolders current() {
    return new UserFolders(effectiveUser(), System.getenv());
  }

  /** Not by {@code geteuid}, so that a client need not unpack and load JNA. */
  private static long effectiveUser() {
    try {
      for (String line : Files.readAllLines(Path.of("/proc/self/status"), ISO_8859_1)) {
        if (line.startsWith("Uid:")) {
          return Long.parseLong(line.split("\t", -1)[2]);
        }
      }
      throw new IOException("/proc/self/status names no user");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The starter set, in the installation that the launcher names in {@code sigscan.home}. */
  public static Path bundledSignatures() {
    return RawPaths.absolute(RawPaths.of(System.getProperty("sigscan.home", ".")))
        .resolve("signatures");
  }

  /**
   * Where this user's daemon listens. Creates the socket's folder.
   *
   * @throws IOException if that fails, or the folder is not private to a user other than root
   */
  public Path daemonSocket() throws IOException {
    if (user == 0) {
      Files.createDirectories(SYSTEM_SOCKET.getParent());
      return SYSTEM_SOCKET;
    }
    Path folder = runtimeFolder();
    try {
      Files.createDirectory(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } catch (FileAlreadyExistsException e) {
      requirePrivate(folder);
    }
    return folder.resolve(SOCKET_NAME);
  }

  /**
   * Where a client connects: this user's own socket if there is one, else the system's.
   *
   * @throws IOException if someone else could have put a socket in the user's place
   */
  public Path clientSocket() throws IOException {
    Path own = runtimeFolder().resolve(SOCKET_NAME);
    if (user == 0 || !Files.exists(own)) {
      return SYSTEM_SOCKET;
    }
    requirePrivate(runtimeFolder());
    return own;
  }

  /** Where this user's daemon keeps its state. The folder may not exist yet. */
  public Path state() {
    if (user == 0) {
      return Path.of("/var/lib/sigscan");
    }
    return variable("XDG_STATE_HOME").orElse(home().resolve(".local/state")).resolve("sigscan");
  }

  /** Adds this user's folder for compiled signatures, if there is a usable one. */
  public LoadOptions withCache(LoadOptions options) {
    return variable("XDG_CACHE_HOME")
        .or(
            () ->
                Optional.of(home())
                    .filter(Path::isAbsolute)
                    .filter(Files::isDirectory)
                    .map(home -> home.resolve(".cache")))
        .map(caches -> caches.resolve("sigscan"))
        .filter(this::isTrusted)
        .map(options::withCacheFolder)
        .orElse(options);
  }

  /**
   * Under sudo the variables may name another user's folder, where root should leave nothing. That
   * user could also swap whatever lies below, so for root every folder on the way counts. The
   * loader checks the folder again once it has opened it.
   */
  private boolean isTrusted(Path folder) {
    Path parent = folder.getParent();
    try {
      return Files.getAttribute(folder, "unix:uid") instanceof Integer owner
          && (owner == 0 || owner == (int) user)
          && (user != 0 || parent == null || isTrusted(parent));
    } catch (IOException e) {
      return parent != null && isTrusted(parent);
    }
  }

  private Path home() {
    return variable("HOME").orElseGet(() -> RawPaths.of(System.getProperty("user.home")));
  }

  private Path runtimeFolder() {
    return variable("XDG_RUNTIME_DIR")
        .filter(Files::isDirectory)
        .map(folder -> folder.resolve("sigscan"))
        .orElse(Path.of("/tmp/sigscan-" + user));
  }

  /** The XDG specification says to ignore a value that is empty or relative. */
  private Optional<Path> variable(String name) {
    return Optional.ofNullable(environment.get(name)).map(RawPaths::of).filter(Path::isAbsolute);
  }

  private void requirePrivate(Path folder) throws IOException {
    Map<String, Object> found =
        Files.readAttributes(folder, "unix:uid,mode,isDirectory", LinkOption.NOFOLLOW_LINKS);
    boolean isPrivate =
        Boolean.TRUE.equals(found.get("isDirectory"))
            && Integer.valueOf((int) user).equals(found.get("uid"))
            && found.get("mode") instanceof Integer mode
            && (mode & GROUP_AND_OTHER_BITS) == 0;
    if (!isPrivate) {
      throw new IOException(
          folder + " is not a folder of yours with mode 700; correct that, or give --socket");
    }
  }
}
