package dev.sigscan.daemon.internal.standin;

import dev.sigscan.internal.text.Plural;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** clamdscan's {@code --ping} and {@code --wait}. */
final class Pings {
  private static final int WAIT_ATTEMPTS = 30;

  private Pings() {}

  /** Returns whether the daemon has answered. */
  static boolean await(ParsedFlags arguments, ClamdClient daemon, Transcript out)
      throws UsageException, IOException, InterruptedException {
    String wanted = arguments.value("ping").orElse(String.valueOf(WAIT_ATTEMPTS));
    if (!wanted.matches("\\d{1,9}(:\\d{1,9})?")) {
      throw ParsedFlags.badValue("ping");
    }
    String[] numbers = wanted.split(":", -1);
    int seconds = numbers.length > 1 ? Integer.parseInt(numbers[1]) : 1;
    boolean pinging = arguments.value("ping").isPresent();
    for (int left = Math.max(1, Integer.parseInt(numbers[0])) - 1; !answers(daemon); left--) {
      if (left == 0) {
        out.say(
            pinging
                ? "PING timeout exceeded; No response from clamd"
                : "Wait timeout exceeded; Could not connect to clamd");
        return false;
      }
      if (pinging) {
        out.say("Could not connect, will PING again in " + Plural.of(seconds, "second"));
      }
      TimeUnit.SECONDS.sleep(seconds);
    }
    if (pinging) {
      out.say("PONG");
    }
    return true;
  }

  private static boolean answers(ClamdClient daemon) {
    try {
      return daemon.ask("PING").equals(List.of("PONG"));
    } catch (IOException notYet) {
      return false;
    }
  }
}
