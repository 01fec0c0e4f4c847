package dev.sigscan.daemon.internal.protocol;

import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides whether a socket may be bound at a path. Netty would unlink whatever is there. */
public final class SocketFile {
  /** The JDK's clients take one byte less than the kernel's 107. */
  private static final int MAX_PATH_BYTES = 106;

  private static final int TYPE_MASK = 0xf000;
  private static final int SOCKET = 0xc000;

  private SocketFile() {}

  /** Passes if nothing is at the path, or only a socket on which nobody listens. */
  public static void requireFree(Path path) throws IOException {
    if (RawPaths.bytes(path).length > MAX_PATH_BYTES) {
      throw cannotListen(path, "a socket's path may have " + MAX_PATH_BYTES + " bytes at most");
    }
    if (!RawPaths.text(path).equals(path.toString())) {
      throw cannotListen(path, "the locale cannot spell this path; use an ASCII one");
    }
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    int mode = (Integer) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS);
    if ((mode & TYPE_MASK) != SOCKET) {
      throw cannotListen(path, "something that is not a socket is there already");
    }
    if (hasListener(path)) {
      throw cannotListen(path, "another daemon is already listening on it");
    }
  }

  /** Lets clients in. The group comes first, so the mode never applies to another. */
  static void open(Path path, OptionalInt group, Set<PosixFilePermission> mode) throws IOException {
    if (group.isPresent()) {
      try {
        Files.setAttribute(path, "unix:gid", group.getAsInt(), LinkOption.NOFOLLOW_LINKS);
      } catch (FileSystemException e) {
        throw new IOException("the daemon's user must be a member of the socket's group", e);
      }
    }
    Files.setPosixFilePermissions(path, mode);
  }

  static IOException cannotListen(Path path, @Nullable String reason) {
    return new IOException("cannot listen on " + RawPaths.text(path) + ": " + reason);
  }

  private static boolean hasListener(Path path) throws IOException {
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      // A blocking connect would hang on a listener whose backlog is full.
      probe.configureBlocking(false);
      probe.connect(UnixDomainSocketAddress.of(path));
      return true;
    } catch (ConnectException refused) {
      return false;
    } catch (IOException e) {
      throw cannotListen(path, "it may be in use (" + e.getMessage() + ")");
    }
  }
}
