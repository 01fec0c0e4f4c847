package dev.sigscan.daemon.internal.linux.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;

/** Sends datagrams to Unix sockets, which the JDK cannot. */
public final class UnixDatagrams {
  private static final int SOCK_DGRAM = 2;

  private UnixDatagrams() {}

  /**
   * Sends one, and waits if the receiver's queue is full.
   *
   * @param address an absolute path, or {@code @} and a name in the abstract namespace
   */
  public static void send(String address, String text) throws IOException {
    byte[] name = address.getBytes(UTF_8);
    if (address.startsWith("@")) {
      name[0] = 0;
    } else if (!address.startsWith("/")) {
      throw new IOException("the address must start with / or @");
    }
    byte[] struct = SocketCalls.unixAddress(name);
    byte[] data = text.getBytes(UTF_8);
    int socket = SocketCalls.socket(SocketCalls.AF_UNIX, SOCK_DGRAM | LibC.O_CLOEXEC, 0);
    SocketCalls.check(socket);
    try {
      SocketCalls.check(SocketCalls.sendto(socket, data, data.length, 0, struct, struct.length));
    } finally {
      LibC.close(socket);
    }
  }
}
