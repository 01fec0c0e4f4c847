package dev.sigscan.daemon.internal.protocol.clamd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Plays a conversation, or runs a client program. */
final class Wire {
  private Wire() {}

  /** Sends the bytes, and returns all that comes until the server closes. */
  static String ask(SocketAddress server, String request) throws IOException {
    try (SocketChannel channel = SocketChannel.open(server)) {
      channel.write(ByteBuffer.wrap(request.getBytes(ISO_8859_1)));
      return new String(Channels.newInputStream(channel).readAllBytes(), UTF_8);
    }
  }

  /** The chunks of an INSTREAM, with the closing one. */
  static String chunks(String... parts) {
    StringBuilder bytes = new StringBuilder();
    for (String part : parts) {
      bytes
          .append(new String(ByteBuffer.allocate(4).putInt(part.length()).array(), ISO_8859_1))
          .append(part);
    }
    return bytes + "\0\0\0\0";
  }

  static boolean listens(Path socket) {
    try {
      SocketChannel.open(UnixDomainSocketAddress.of(socket)).close();
      return true;
    } catch (IOException notYet) {
      return false;
    }
  }

  static void require(String file) {
    assumeTrue(
        Files.exists(Path.of(file)) || System.getenv("CI") != null, file + " is not installed");
  }

  /** What the program printed, then its exit status. */
  static String run(List<String> command) throws IOException, InterruptedException {
    require(command.get(0));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8) + "exit " + process.waitFor();
  }

  static String python(String script, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("/usr/bin/python3", "-c", script));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return run(command);
  }
}
