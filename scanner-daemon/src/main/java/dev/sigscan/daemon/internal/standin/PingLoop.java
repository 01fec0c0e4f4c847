package dev.sigscan.daemon.internal.standin;

import dev.sigscan.text.Plural;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** clamdscan's {@code --ping} and {@code --wait}, which send PING until the daemon answers. */
final class PingLoop {
  private static final int WAIT_ATTEMPTS = 30;

  private static final int BAD_VALUE = 34;
  private static final int TIMED_OUT = 21;

  private PingLoop() {}

  /** Returns the exit status, which is 0 once the daemon has answered. */
  static int await(ParsedFlags arguments, ClamdClient daemon, ScanPrinter out)
      throws IOException, InterruptedException {
    String[] numbers = arguments.value("ping").orElse(String.valueOf(WAIT_ATTEMPTS)).split(":", 2);
    for (int at = 0; at < numbers.length; at++) {
      if (!numbers[at].matches("\\d{0,9}")) {
        out.warn((at == 0 ? "attempt" : "interval") + "_str would go past end of buffer");
        return BAD_VALUE;
      }
    }
    int seconds = numbers.length > 1 ? Integer.parseInt("0" + numbers[1]) : 1;
    boolean pinging = !arguments.has("wait");
    for (int left = Integer.parseInt("0" + numbers[0]) - 1; !answers(daemon, out); left--) {
      if (left <= 0) {
        out.say(
            pinging
                ? "PING timeout exceeded; No response from clamd"
                : "Wait timeout exceeded; Could not connect to clamd");
        return TIMED_OUT;
      }
      if (pinging) {
        out.say("Could not connect, will PING again in " + Plural.of(seconds, "second"));
      }
      TimeUnit.SECONDS.sleep(seconds);
    }
    if (pinging) {
      out.say("PONG");
    }
    return 0;
  }

  private static boolean answers(ClamdClient daemon, ScanPrinter out) throws IOException {
    ClamdReply answer = ClamdReply.to(() -> daemon.ask("PING"));
    answer.tellFailure(out);
    return answer.lines().equals(List.of("PONG"));
  }
}
