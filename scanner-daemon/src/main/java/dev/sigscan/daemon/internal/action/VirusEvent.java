package dev.sigscan.daemon.internal.action;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;

/**
 * Runs the {@code VirusEvent} of a {@code clamd.conf}. Names reach the command only through its
 * environment, and {@code %v} becomes a reference to a variable.
 */
final class VirusEvent {
  /** Java would spoil a name that the locale cannot spell, so a shell sets the variables. */
  private static final String SET_VARIABLES =
      """
      IFS= read -r CLAM_VIRUSEVENT_VIRUSNAME
      IFS= read -r SIGSCAN_PLAIN_NAME
      CLAM_VIRUSEVENT_FILENAME=$(cat; echo .)
      CLAM_VIRUSEVENT_FILENAME=${CLAM_VIRUSEVENT_FILENAME%.}
      export CLAM_VIRUSEVENT_VIRUSNAME SIGSCAN_PLAIN_NAME CLAM_VIRUSEVENT_FILENAME
      exec /bin/sh -c "$1" </dev/null
      """;

  /** It holds no character that a shell acts on, even if the command starts another. */
  private static final String PLAIN_NAME = "${SIGSCAN_PLAIN_NAME}";

  private VirusEvent() {}

  static Hook hook(String command) {
    return new CommandHook(
        List.of("/bin/sh", "-c", SET_VARIABLES, "sh", withNameReferences(command)));
  }

  /** What the hook takes. The signature's name must be on one line. */
  static byte[] input(String signature, byte[] file) {
    ByteArrayOutputStream input = new ByteArrayOutputStream();
    input.writeBytes(
        (signature + "\n" + signature.replaceAll("[^\\w.+/-]", "_") + "\n").getBytes(UTF_8));
    input.writeBytes(file);
    return input.toByteArray();
  }

  private static String withNameReferences(String command) {
    StringBuilder changed = new StringBuilder();
    char quote = 0;
    int at = 0;
    while (at < command.length()) {
      char c = command.charAt(at);
      boolean isName = command.startsWith("%v", at);
      int end = Math.min(command.length(), at + (isName || (c == '\\' && quote != '\'') ? 2 : 1));
      if (isName) {
        changed.append(quote == '\'' ? "'" + PLAIN_NAME + "'" : PLAIN_NAME);
      } else {
        changed.append(command, at, end);
      }
      if (c == quote) {
        quote = 0;
      } else if (quote == 0 && (c == '"' || c == '\'')) {
        quote = c;
      }
      at = end;
    }
    return changed.toString();
  }
}
