package dev.sigscan.daemon.internal.lifecycle;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Predicate;

/** A blocking client of the JSON dialect. In requests, ' stands for ". */
public final class TestClient implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final SocketChannel channel;
  private final BufferedReader replies;

  public TestClient(Path socket) throws IOException {
    channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
    replies = new BufferedReader(Channels.newReader(channel, UTF_8));
  }

  public void send(String request) throws IOException {
    write((request.replace('\'', '"') + "\n").getBytes(UTF_8));
  }

  public void write(byte[] bytes) throws IOException {
    channel.write(ByteBuffer.wrap(bytes));
  }

  public void finishSending() throws IOException {
    channel.shutdownOutput();
  }

  /** The next line, or null once the daemon has closed the connection. */
  public String line() throws IOException {
    return replies.readLine();
  }

  public JsonNode reply() throws IOException {
    return JSON.readTree(Objects.requireNonNull(line(), "the connection closed"));
  }

  /** Skips replies until one matches. */
  public JsonNode until(Predicate<JsonNode> wanted) throws IOException {
    JsonNode reply = reply();
    while (!wanted.test(reply)) {
      reply = reply();
    }
    return reply;
  }

  /** Skips replies until one has this type. */
  public JsonNode until(String type) throws IOException {
    return until(reply -> reply.get("type").asText().equals(type));
  }

  /** Sends a request, and returns the next reply. */
  public JsonNode ask(String request) throws IOException {
    send(request);
    return reply();
  }

  public JsonNode status() throws IOException {
    return ask("{'op':'status'}");
  }

  /** Streams a text, and returns its report. */
  public JsonNode stream(String text) throws IOException {
    send("{'op':'stream','size':" + text.length() + "}");
    write(text.getBytes(US_ASCII));
    JsonNode report = reply();
    until("done");
    return report;
  }

  public TestClient subscribed() throws IOException {
    assertThat(ask("{'id':'e','op':'events'}").get("type").asText()).isEqualTo("subscribed");
    return this;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
