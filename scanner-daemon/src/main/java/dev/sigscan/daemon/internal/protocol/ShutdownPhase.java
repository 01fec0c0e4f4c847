package dev.sigscan.daemon.internal.protocol;

import io.netty.channel.group.ChannelGroup;
import java.time.Duration;

/** The user events that every connection gets, in this order, when the daemon stops. */
public enum ShutdownPhase {
  /** Refuse new requests, and close once the open ones have ended. */
  FINISH_REQUESTS,
  /** Time is up: end each open request with an error. */
  FAIL_REQUESTS;

  /** Tells the connections, and waits until all have closed or the patience has run out. */
  public void announce(ChannelGroup connections, Duration patience) {
    connections.forEach(connection -> connection.pipeline().fireUserEventTriggered(this));
    connections.newCloseFuture().awaitUninterruptibly(patience.toMillis());
  }
}
