package dev.sigscan.daemon.internal.cli.db;

import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.files.SafeText;

/** The {@code sigscan db} commands for signed bundles. */
final class BundleReplyText {

  private BundleReplyText() {}

  /** The daemon's last reply to an install or a rollback, for people. */
  static String describe(DaemonReply reply) {
    String outcome = reply.fields().path("outcome").asText();
    String words =
        switch (outcome) {
          case "installed" -> "installed version ";
          case "up-to-date" -> "up to date at version ";
          case "held-back" -> "the mirror's version was rolled back; staying at version ";
          case "rolled-back" -> "rolled back to version ";
          default -> outcome + ": version ";
        };
    return SafeText.of(
        words
            + reply.fields().path("version").asText()
            + " (database "
            + reply.fields().path("database").asText()
            + ")");
  }
}
