package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.cli.client.DaemonClient;
import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.cli.client.SocketFlag;
import dev.sigscan.daemon.internal.cli.options.RawArguments;
import dev.sigscan.daemon.internal.cli.output.ExitStatus;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sigscan db install}. It sends a file's bytes, since the daemon may not see the file. */
@Command(
    name = "install",
    description = "Installs a signed bundle in the running daemon.",
    footer = "%nExit status: 0 if it is installed or there is nothing newer, else 2.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DbInstallCommand implements Callable<Integer> {
  /** In Base64 this fits in one request line. */
  private static final int PIECE_BYTES = 45 << 10;

  @Spec private CommandSpec command;

  @Mixin private SocketFlag socket;

  @Option(names = "--json", description = "Print the daemon's reply as a JSON object.")
  private boolean json;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE|URL",
      description = "The bundle. Default: the one on the daemon's mirror.")
  private @Nullable String source;

  @Override
  public Integer call() throws IOException {
    try (DaemonClient daemon = socket.connect()) {
      Map<String, String> fields;
      if (source == null) {
        fields = Map.of();
      } else if (source.matches("(?is)[a-z]+://.*")) {
        fields = Map.of("url", source);
      } else {
        fields = Map.of("upload", upload(daemon, RawArguments.path(source).path()));
      }
      DaemonReply reply = ask(daemon, "db-install", fields);
      Terminal.of(command).print(json ? reply.line() : BundleReplyText.describe(reply));
    }
    return ExitStatus.OK;
  }

  private static String upload(DaemonClient daemon, Path file) throws IOException {
    if (Files.isDirectory(RawPaths.absolute(file))) {
      throw new IOException(
          RawPaths.text(file) + " is a folder; 'sigscan db pack' makes a bundle of it");
    }
    String id = ask(daemon, "db-upload", Map.of("data", "")).fields().path("upload").asText();
    try (InputStream in = Files.newInputStream(RawPaths.absolute(file))) {
      for (byte[] piece = in.readNBytes(PIECE_BYTES);
          piece.length > 0;
          piece = in.readNBytes(PIECE_BYTES)) {
        ask(
            daemon,
            "db-upload",
            Map.of("upload", id, "data", Base64.getEncoder().encodeToString(piece)));
      }
    } catch (IOException e) {
      throw new IOException(RawPaths.text(file) + ": " + Problem.of(e).message(), e);
    }
    return id;
  }

  private static DaemonReply ask(DaemonClient daemon, String op, Map<String, String> fields)
      throws IOException {
    daemon.send(
        op,
        request -> {
          for (Map.Entry<String, String> field : fields.entrySet()) {
            request.writeStringField(field.getKey(), field.getValue());
          }
        });
    DaemonReply reply = daemon.receive();
    if (reply.type().equals("error")) {
      throw new IOException("not installed: " + reply.error().message());
    }
    return reply;
  }
}
