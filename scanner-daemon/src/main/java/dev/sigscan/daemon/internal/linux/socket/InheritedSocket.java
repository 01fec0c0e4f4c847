package dev.sigscan.daemon.internal.linux.socket;

import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A listening socket that the service manager opened, as in sd_listen_fds(3).
 *
 * @param descriptor its file descriptor
 * @param isUnix whether it is a Unix socket rather than TCP
 * @param file its path, if it has one
 * @param port its TCP port, or 0
 */
public record InheritedSocket(int descriptor, boolean isUnix, Optional<Path> file, int port) {
  private static final int FIRST_DESCRIPTOR = 3;
  private static final int AF_INET = 2;
  private static final int AF_INET6 = 10;
  private static final int SOL_SOCKET = 1;
  private static final int SO_TYPE = 3;
  private static final int SO_ACCEPTCONN = 30;
  private static final int SOCK_STREAM = 1;
  private static final int F_SETFD = 2;
  private static final int F_SETFL = 4;
  private static final int FD_CLOEXEC = 1;

  /** Takes those that the environment announces for this process, and makes them non-blocking. */
  public static List<InheritedSocket> takeAll(Map<String, String> environment) throws IOException {
    if (!String.valueOf(ProcessHandle.current().pid()).equals(environment.get("LISTEN_PID"))) {
      return List.of();
    }
    String announced = environment.getOrDefault("LISTEN_FDS", "0");
    if (!announced.matches("\\d{1,6}")) {
      throw new IOException("LISTEN_FDS must be a number of sockets");
    }
    List<InheritedSocket> sockets = new ArrayList<>();
    int end = FIRST_DESCRIPTOR + Integer.parseInt(announced);
    for (int descriptor = FIRST_DESCRIPTOR; descriptor < end; descriptor++) {
      try {
        sockets.add(take(descriptor));
      } catch (IOException e) {
        throw new IOException(
            "cannot use the inherited descriptor " + descriptor + ": " + e.getMessage(), e);
      }
    }
    return List.copyOf(sockets);
  }

  /** Whether the path leads to this socket, under whatever name, as /var/run does to /run. */
  public boolean isAt(Path path) {
    try {
      return file.isPresent() && Files.isSameFile(file.get(), path);
    } catch (IOException missing) {
      return false;
    }
  }

  private static InheritedSocket take(int descriptor) throws IOException {
    if (option(descriptor, SO_TYPE) != SOCK_STREAM || option(descriptor, SO_ACCEPTCONN) == 0) {
      throw new IOException("not a listening stream socket; use ListenStream= and Accept=no");
    }
    // The spare byte ends a path of the greatest length.
    byte[] address = new byte[SocketCalls.ADDRESS_BYTES + 1];
    SocketCalls.check(SocketCalls.getsockname(descriptor, address, new int[] {address.length}));
    SocketCalls.check(SocketCalls.fcntl(descriptor, F_SETFD, FD_CLOEXEC));
    SocketCalls.check(SocketCalls.fcntl(descriptor, F_SETFL, LibC.O_NONBLOCK));
    int family = ByteBuffer.wrap(address).order(ByteOrder.nativeOrder()).getChar(0);
    return switch (family) {
      case SocketCalls.AF_UNIX -> new InheritedSocket(descriptor, true, pathIn(address), 0);
      case AF_INET, AF_INET6 ->
          new InheritedSocket(
              descriptor,
              false,
              Optional.empty(),
              ByteBuffer.wrap(address).getChar(SocketCalls.AFTER_FAMILY));
      default -> throw new IOException("neither a Unix nor a TCP socket");
    };
  }

  private static Optional<Path> pathIn(byte[] address) {
    int end = SocketCalls.AFTER_FAMILY;
    while (address[end] != 0) {
      end++;
    }
    byte[] name = Arrays.copyOfRange(address, SocketCalls.AFTER_FAMILY, end);
    return name.length == 0 ? Optional.empty() : Optional.of(RawPaths.of(name));
  }

  private static int option(int descriptor, int name) throws IOException {
    int[] value = new int[1];
    SocketCalls.check(
        LibC.getsockopt(descriptor, SOL_SOCKET, name, value, new int[] {Integer.BYTES}));
    return value[0];
  }
}
