package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import java.io.IOException;
import java.net.ConnectException;
import java.util.List;
import java.util.Optional;

/** The lines with which a daemon has answered one clamd command, or why it has not. */
record ClamdReply(List<String> lines, Optional<IOException> failure) {
  interface Request {
    List<String> send() throws IOException;
  }

  static ClamdReply to(Request request) {
    try {
      List<String> lines = request.send();
      // A note is never the last word, so the daemon has gone away before its verdict.
      boolean cutOff = lines.stream().allMatch(line -> line.endsWith(ClamdVerdicts.NOTE));
      return new ClamdReply(
          lines, cutOff ? Optional.of(new IOException("No reply from clamd")) : Optional.empty());
    } catch (IOException e) {
      return new ClamdReply(List.of(), Optional.of(e));
    }
  }

  boolean foundNoDaemon() {
    return failure.filter(ConnectException.class::isInstance).isPresent();
  }

  void tellFailure(ScanPrinter out) throws IOException {
    if (failure.isPresent()) {
      out.error(SafeText.of(String.valueOf(failure.get().getMessage())));
    }
  }
}
