package dev.sigscan.daemon.internal.standin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.config.source.ClamdConfOptions;
import dev.sigscan.daemon.internal.config.value.ConfigException;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import dev.sigscan.daemon.internal.linux.socket.UnixConnection;
import dev.sigscan.daemon.internal.log.LogText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Asks sigscan or clamd, in clamd's protocol, with one connection for each command. */
final class ClamdClient {
  private static final int CHUNK = 1 << 16;

  /** Sends what follows a command. */
  private interface Body {
    void send(OutputStream out, Optional<UnixConnection> local) throws IOException;
  }

  private final Optional<Path> socket;
  private final Optional<InetSocketAddress> tcp;

  /** With x, sigscan adds a note where it says OK of a file that it has not read in full. */
  private volatile char prefix = 'z';

  private volatile boolean isLocal;

  ClamdClient(ClamdConfOptions options) throws ConfigException {
    socket = options.localSocket();
    tcp = options.tcp();
    isLocal = socket.isPresent();
  }

  /** Whether the last request went to the Unix socket. */
  boolean isLocal() {
    return isLocal;
  }

  /** Asks for notes from now on, unless the daemon turns out to have none. */
  void greet() {
    prefix = 'x';
    try {
      prefix = ask("PING").equals(List.of("PONG")) ? 'x' : 'z';
    } catch (IOException e) {
      // Each request fails in its turn, and says why.
    }
  }

  /** Each char of the command is one byte. */
  List<String> ask(String command) throws IOException {
    return ask(command, (out, local) -> {});
  }

  List<String> pass(OpenFile file) throws IOException {
    return ask(
        "FILDES",
        (out, local) ->
            local.orElseThrow(() -> new ConnectException("The LocalSocket has gone")).pass(file));
  }

  /** Sends at most {@code limit} bytes, and leaves the rest in the stream. */
  List<String> stream(InputStream content, long limit) throws IOException {
    return ask(
        "INSTREAM",
        (out, local) -> {
          long left = limit;
          byte[] chunk;
          do {
            chunk = content.readNBytes((int) Math.min(CHUNK, left));
            left -= chunk.length;
            try {
              out.write(
                  ByteBuffer.allocate(Integer.BYTES + chunk.length)
                      .putInt(chunk.length)
                      .put(chunk)
                      .array());
            } catch (IOException e) {
              throw new IOException("Can't send to clamd: " + e.getMessage(), e);
            }
          } while (chunk.length > 0);
        });
  }

  private List<String> ask(String command, Body body) throws IOException {
    byte[] request = (prefix + command + "\0").getBytes(ISO_8859_1);
    Optional<UnixConnection> local = connectLocally();
    isLocal = local.isPresent();
    if (local.isPresent()) {
      try (UnixConnection connection = local.get()) {
        connection.out().write(request);
        body.send(connection.out(), local);
        return replies(connection.in());
      }
    }
    try (Socket connection =
        connect(tcp.orElseThrow(() -> new ConnectException("Clamd is not configured properly.")))) {
      connection.getOutputStream().write(request);
      body.send(connection.getOutputStream(), Optional.empty());
      return replies(connection.getInputStream());
    }
  }

  /** Empty if TCP is to be tried instead. */
  private Optional<UnixConnection> connectLocally() throws IOException {
    try {
      return socket.isEmpty() ? Optional.empty() : Optional.of(UnixConnection.to(socket.get()));
    } catch (IOException e) {
      if (tcp.isPresent()) {
        return Optional.empty();
      }
      throw unreachable("LocalSocket " + RawPaths.text(socket.orElseThrow()), e);
    }
  }

  private static Socket connect(InetSocketAddress address) throws IOException {
    InetAddress host =
        address.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : address.getAddress();
    try {
      Socket connection = new Socket(host, address.getPort());
      connection.setTcpNoDelay(true);
      return connection;
    } catch (IOException e) {
      throw unreachable(address.getHostString(), e);
    }
  }

  private static ConnectException unreachable(String place, IOException cause) {
    return new ConnectException(
        "Could not connect to clamd on " + place + ": " + cause.getMessage());
  }

  /** clamd sends names raw, so control characters are replaced. */
  private static List<String> replies(InputStream in) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    in.transferTo(all);
    return Arrays.stream(all.toString(UTF_8).split("\n?\0|\n\\z", -1))
        .filter(line -> !line.isEmpty())
        .map(LogText::maskControls)
        .toList();
  }
}
