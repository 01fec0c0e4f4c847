package dev.sigscan.daemon.internal.cli.client;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The base of the commands that send the daemon one request and print the replies. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public abstract class RequestCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Mixin private SocketFlag socket;

  @Option(names = "--json", description = "Print the daemon's replies, one JSON object a line.")
  private boolean json;

  private final String op;

  public RequestCommand(String op) {
    this.op = op;
  }

  @Override
  public Integer call() throws IOException {
    Terminal terminal = Terminal.of(command);
    try (DaemonClient daemon = socket.connect()) {
      daemon.send(op, this::writeFields);
      DaemonReply reply;
      do {
        reply = daemon.receive();
        if (reply.type().equals("error")) {
          throw new IOException(op + " failed: " + reply.error().message());
        }
        print(reply, terminal, json);
      } while (!reply.type().equals("done"));
    }
    return ExitStatus.OK;
  }

  /** Writes what the request has besides its id and op. */
  public void writeFields(JsonGenerator request) throws IOException {}

  public void print(DaemonReply reply, Terminal terminal, boolean asJson) throws IOException {
    terminal.print(asJson ? reply.line() : describe(reply, terminal));
  }

  /** A reply as escaped text for people. */
  public String describe(DaemonReply reply, Terminal terminal) throws IOException {
    List<String> lines = fieldsOf(reply);
    return lines.isEmpty() ? SafeText.of(reply.type()) : String.join("\n", lines);
  }

  /** A reply's own fields as escaped {@code name: value} texts, with dots in nested names. */
  public static List<String> fieldsOf(DaemonReply reply) {
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : reply.fields().properties()) {
      if (!Set.of("id", "type").contains(field.getKey())) {
        flatten(field.getKey(), field.getValue(), lines);
      }
    }
    return lines;
  }

  private static void flatten(String name, JsonNode value, List<String> lines) {
    if (value.isObject()) {
      value.forEachEntry((key, inner) -> flatten(name + "." + key, inner, lines));
    } else if (value.isArray()) {
      value.forEach(item -> flatten(name, item, lines));
    } else {
      lines.add(SafeText.of(name + ": " + value.asText()));
    }
  }
}
