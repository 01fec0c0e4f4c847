package dev.sigscan.daemon.internal.linux.socket;

import com.sun.jna.Memory;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;

/** A client's connection to a Unix socket, which unlike the JDK's can pass a descriptor. */
public final class UnixConnection implements Closeable {
  private static final int SOCK_STREAM = 1;
  private static final int MSG_NOSIGNAL = 0x4000;

  private final int socket;
  private final FileDescriptor wrapper;
  private final InputStream in;

  private UnixConnection(int socket) {
    this.socket = socket;
    wrapper = OpenFile.wrap(socket);
    in = new FileInputStream(wrapper);
  }

  public static UnixConnection to(Path path) throws IOException {
    byte[] address = SocketCalls.unixAddress(RawPaths.bytes(path));
    int socket = SocketCalls.socket(SocketCalls.AF_UNIX, SOCK_STREAM | LibC.O_CLOEXEC, 0);
    SocketCalls.check(socket);
    try {
      SocketCalls.check(SocketCalls.connect(socket, address, address.length));
    } catch (IOException e) {
      LibC.close(socket);
      throw e;
    }
    return new UnixConnection(socket);
  }

  /** Read it in blocks: its {@code readAllBytes} would try to seek. */
  public InputStream in() {
    return in;
  }

  public OutputStream out() {
    return new FileOutputStream(wrapper);
  }

  /** Sends one byte that carries the file's descriptor. */
  public void pass(OpenFile file) throws IOException {
    try (Memory block = new Memory(MessageBlock.DATA_AT + 1L)) {
      MessageBlock.prepareToPass(block, file.descriptor());
      SocketCalls.check(SocketCalls.sendmsg(socket, block, MSG_NOSIGNAL));
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
