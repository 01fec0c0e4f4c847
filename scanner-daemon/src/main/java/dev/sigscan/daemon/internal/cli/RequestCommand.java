package dev.sigscan.daemon.internal.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.files.UserFolders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that sends the daemon one request and prints the replies. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class RequestCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Option(
      names = "--socket",
      paramLabel = "S",
      description = "The daemon's socket. Default: your own daemon's, else the system's.")
  private @Nullable Path socket;

  @Option(names = "--json", description = "Print the daemon's replies, one JSON object a line.")
  private boolean json;

  private final String op;

  RequestCommand(String op) {
    this.op = op;
  }

  @Override
  public Integer call() throws IOException {
    Terminal terminal = Main.terminal(command);
    try (DaemonClient daemon =
        DaemonClient.connect(socket != null ? socket : UserFolders.current().clientSocket())) {
      daemon.send(op, this::writeFields);
      Reply reply;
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
  void writeFields(JsonGenerator request) throws IOException {}

  void print(Reply reply, Terminal terminal, boolean asJson) throws IOException {
    terminal.print(asJson ? reply.line() : describe(reply, terminal));
  }

  /** A reply as escaped text for people. */
  String describe(Reply reply, Terminal terminal) throws IOException {
    List<String> lines = fieldsOf(reply);
    return lines.isEmpty() ? SafeText.of(reply.type()) : String.join("\n", lines);
  }

  /** A reply's own fields as escaped {@code name: value} texts, with dots in nested names. */
  static List<String> fieldsOf(Reply reply) {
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
