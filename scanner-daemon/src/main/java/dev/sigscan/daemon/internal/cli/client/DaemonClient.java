package dev.sigscan.daemon.internal.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.sigscan.daemon.internal.cli.output.JsonLine;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/** A blocking connection to the daemon, in the JSON dialect. For one thread. */
public final class DaemonClient implements Closeable {
  private final SocketChannel channel;
  private final BufferedReader replies;
  private long lastId;

  private DaemonClient(SocketChannel channel) {
    this.channel = channel;
    this.replies =
        new BufferedReader(new InputStreamReader(Channels.newInputStream(channel), UTF_8));
  }

  public static DaemonClient connect(Path socket) throws IOException {
    try {
      return new DaemonClient(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
    } catch (IOException e) {
      throw new IOException(
          "cannot reach a daemon at " + RawPaths.text(socket) + ": " + e.getMessage(), e);
    }
  }

  /** Sends a request and returns its id. */
  public long send(String op, JsonFields fields) throws IOException {
    long id = ++lastId;
    String line =
        JsonLine.write(
            json -> {
              json.writeNumberField("id", id);
              json.writeStringField("op", op);
              fields.write(json);
            });
    write(UTF_8.encode(line + '\n'));
    return id;
  }

  /** Sends raw bytes, as follow a {@code stream} request. */
  public void write(ByteBuffer bytes) throws IOException {
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      throw new DaemonConnectionException(
          "lost the connection to the daemon: " + e.getMessage(), e);
    }
  }

  /** Waits for the next reply. Callers ask only while one is owed, so the end is a failure. */
  public DaemonReply receive() throws IOException {
    try {
      String line = replies.readLine();
      if (line == null) {
        throw new EOFException("it closed the connection");
      }
      return new DaemonReply(line, JsonLine.read(line));
    } catch (JsonProcessingException e) {
      throw new DaemonConnectionException(
          "the daemon's reply is cut short, or not in sigscan's protocol", e);
    } catch (IOException e) {
      throw new DaemonConnectionException("no reply from the daemon: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
