package dev.sigscan.daemon.internal.linux.socket;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import dev.sigscan.daemon.internal.linux.LibC;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The calls into the C library for the sockets that the JDK cannot serve. */
final class SocketCalls {
  static final int AF_UNIX = 1;

  /** The size of struct sockaddr_un, which is more than that of an IP address. */
  static final int ADDRESS_BYTES = 110;

  /** Where the path or the port starts, after the family. */
  static final int AFTER_FAMILY = 2;

  static {
    Native.register(SocketCalls.class, Platform.C_LIBRARY_NAME);
  }

  private SocketCalls() {}

  static native int socket(int family, int type, int protocol);

  static native long sendto(
      int socket, byte[] data, long size, int flags, byte[] address, int addressSize);

  static native int getsockname(int socket, byte[] address, int[] size);

  static native int fcntl(int descriptor, int command, int argument);

  static native int connect(int socket, byte[] address, int addressSize);

  static native long sendmsg(int socket, Pointer message, int flags);

  /** A struct sockaddr_un, no longer than its name needs. */
  static byte[] unixAddress(byte[] name) {
    return ByteBuffer.allocate(AFTER_FAMILY + name.length)
        .order(ByteOrder.nativeOrder())
        .putShort((short) AF_UNIX)
        .put(name)
        .array();
  }

  static void check(long result) throws IOException {
    if (result < 0) {
      int errno = Native.getLastError();
      throw new IOException(LibC.strerror(errno));
    }
  }
}
