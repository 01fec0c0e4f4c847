package dev.sigscan.daemon.internal.protocol;

import io.netty.channel.ChannelPipeline;

/** A protocol that a connection can speak, known by the first byte that the client sends. */
public interface Dialect {
  boolean beginsWith(byte first);

  /** Appends a decoder and a {@link FlowControl}, which must act on {@link Stopping} events. */
  void install(ChannelPipeline pipeline);
}
