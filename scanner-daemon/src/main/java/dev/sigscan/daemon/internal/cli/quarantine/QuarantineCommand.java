package dev.sigscan.daemon.internal.cli.quarantine;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.cli.client.RequestCommand;
import dev.sigscan.daemon.internal.cli.output.LabelledLines;
import dev.sigscan.daemon.internal.cli.output.ReportText;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sigscan quarantine}, which only groups its subcommands. */
@Command(name = "quarantine", description = "Works with the files that the daemon has taken away.")
public final class QuarantineCommand {
  @Command(name = "list", description = "Lists the items, oldest first.")
  public static final class ListItems extends RequestCommand {
    ListItems() {
      super("quarantine-list");
    }

    @Override
    public void print(DaemonReply reply, Terminal terminal, boolean asJson) throws IOException {
      if (reply.type().equals("item")) {
        JsonNode item = reply.fields().path("item");
        terminal.print(asJson ? item.toString() : line(item));
      }
    }

    private static String line(JsonNode item) throws IOException {
      String id = SafeText.of(item.path("id").asText());
      if (item.has("error")) {
        return id + "  " + SafeText.of(item.path("error").asText());
      }
      String signature = item.at("/report/hits/0/signature").asText();
      return id
          + "  "
          + SafeText.of(new DaemonReply("", item).path())
          + ": "
          + SafeText.of(signature);
    }
  }

  /** A command about one item. */
  abstract static class OnItem extends RequestCommand {
    @Parameters(paramLabel = "ID", description = "An id that 'quarantine list' shows.")
    private String id = "";

    OnItem(String op) {
      super(op);
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      request.writeStringField("item", id);
    }
  }

  @Command(name = "show", description = "Shows where an item came from, and why it was taken.")
  public static final class Show extends OnItem {
    Show() {
      super("quarantine-show");
    }

    @Override
    public void print(DaemonReply reply, Terminal terminal, boolean asJson) throws IOException {
      if (reply.type().equals("item")) {
        JsonNode item = reply.fields().path("item");
        terminal.print(asJson ? item.toString() : text(item, terminal));
        if (item.has("error")) {
          throw new IOException(item.path("error").asText());
        }
      }
    }

    private static String text(JsonNode item, Terminal terminal) throws IOException {
      LabelledLines lines = new LabelledLines();
      lines.add("Item", item.path("id").asText());
      if (item.has("error")) {
        return lines.toString();
      }
      byte[] path = new DaemonReply("", item).path();
      lines.addEscaped("Path", SafeText.of(path));
      lines.add("Taken", LabelledLines.moment(item.path("time").asText(), Instant.now()));
      lines.add("Size", Plural.grouped(item.path("size").asLong(), "byte"));
      lines.add("SHA-256", item.path("sha256").asText());
      lines.add(
          "Owner", "uid " + item.path("owner").asText() + ", gid " + item.path("group").asText());
      lines.add("Mode", item.path("mode").asText());
      lines.add("Modified", LabelledLines.moment(item.path("modified").asText(), Instant.now()));
      lines.add("Database", item.at("/report/database").asText());
      ReportText.lines(terminal, new DaemonReply("", item.path("report")).report(false))
          .forEach(line -> lines.addEscaped("Report", line));
      return lines.toString();
    }
  }

  @Command(name = "restore", description = "Puts a file back where it was; never overwrites.")
  public static final class Restore extends OnItem {
    @Option(
        names = "--allow",
        description = "Also have this content reported as clean from now on, as 'db allow' does.")
    private boolean allow;

    Restore() {
      super("quarantine-restore");
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      super.writeFields(request);
      if (allow) {
        request.writeBooleanField("allow", true);
      }
    }

    @Override
    public void print(DaemonReply reply, Terminal terminal, boolean asJson) throws IOException {
      super.print(reply, terminal, asJson);
      if (allow && reply.type().equals("done") && !reply.fields().has("allowed")) {
        throw new IOException(
            "the daemon is too old for --allow; run 'sigscan db allow' on the file");
      }
    }
  }

  @Command(name = "delete", description = "Destroys an item for good.")
  public static final class Delete extends OnItem {
    Delete() {
      super("quarantine-delete");
    }
  }
}
