package dev.sigscan.daemon.internal.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sigscan quarantine}, which only groups its subcommands. */
@Command(name = "quarantine", description = "Works with the files that the daemon has taken away.")
final class QuarantineCommand {
  @Command(name = "list", description = "Lists the items, oldest first.")
  static final class ListItems extends RequestCommand {
    ListItems() {
      super("quarantine-list");
    }

    @Override
    void print(Reply reply, Terminal terminal, boolean asJson) throws IOException {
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
      return id + "  " + SafeText.of(new Reply("", item).path()) + ": " + SafeText.of(signature);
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
    void writeFields(JsonGenerator request) throws IOException {
      request.writeStringField("item", id);
    }
  }

  @Command(name = "restore", description = "Puts a file back where it was; never overwrites.")
  static final class Restore extends OnItem {
    Restore() {
      super("quarantine-restore");
    }
  }

  @Command(name = "delete", description = "Destroys an item for good.")
  static final class Delete extends OnItem {
    Delete() {
      super("quarantine-delete");
    }
  }
}
