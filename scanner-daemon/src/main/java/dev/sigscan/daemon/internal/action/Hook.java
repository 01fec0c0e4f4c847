package dev.sigscan.daemon.internal.action;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/** A receiver of scan reports outside the daemon, such as a command or a web address. */
interface Hook {
  /** Hands over one line of JSON, and gives up when {@code limit} has passed. */
  void deliver(byte[] line, Duration limit)
      throws IOException, InterruptedException, TimeoutException;
}
