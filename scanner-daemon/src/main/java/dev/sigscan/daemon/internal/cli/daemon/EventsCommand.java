package dev.sigscan.daemon.internal.cli.daemon;

import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.cli.client.RequestCommand;
import dev.sigscan.daemon.internal.cli.output.ReportText;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.IOException;
import picocli.CommandLine.Command;

/** {@code sigscan events}. */
@Command(name = "events", description = "Follows the daemon's events until interrupted.")
public final class EventsCommand extends RequestCommand {
  EventsCommand() {
    super("events");
  }

  @Override
  public String describe(DaemonReply reply, Terminal terminal) throws IOException {
    if (reply.type().equals("report")) {
      return ReportText.of(terminal, reply.path(), reply.report(false));
    }
    return (SafeText.of(reply.type()) + " " + String.join(", ", fieldsOf(reply))).strip();
  }
}
