package dev.sigscan.daemon.internal.protocol;

import io.netty.channel.ChannelPipeline;

/**
 * A protocol on the daemon's socket, either JSON or clamd's. The first byte that a client sends
 * tells which it speaks.
 */
public interface Dialect {
  boolean beginsWith(byte first);

  /**
   * Appends a decoder and a {@link FlowControl}, which must act on {@link ShutdownPhase} events.
   */
  void install(ChannelPipeline pipeline);
}
