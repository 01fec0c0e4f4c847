package dev.sigscan.daemon.internal.action;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/** Somewhere outside the daemon that is told of reports. */
interface Hook {
  /** Hands over one line of JSON, and gives up when {@code limit} has passed. */
  void deliver(byte[] line, Duration limit)
      throws IOException, InterruptedException, TimeoutException;
}
