package dev.sigscan.daemon.internal.protocol;

import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.Quota;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The first handler of every connection: counts it, identifies its caller and limits its idle time.
 * Each listener has its own, so a flood from the network cannot shut out the Unix socket.
 */
@ChannelHandler.Sharable
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a close.
public final class ConnectionLimits extends ChannelInitializer<Channel> {
  private static final Logger LOG = LoggerFactory.getLogger(ConnectionLimits.class);

  /** How many connections past the limit may wait to be told so. */
  private static final int MAX_BEING_REFUSED = 64;

  private final Config config;

  private final Quota admitted;
  private final AtomicInteger beingRefused = new AtomicInteger();

  public ConnectionLimits(Config config) {
    this.config = config;

    this.admitted = new Quota(config.get(ClientLimits.CONNECTIONS), config);
  }

  @Override
  protected void initChannel(Channel connection) throws IOException {
    Callers.identify(connection, config);
    Caller caller = Callers.of(connection);
    Quota.Outcome outcome = admitted.take(caller, 1);
    if (outcome == Quota.Outcome.TAKEN) {
      connection.closeFuture().addListener(closed -> admitted.giveBack(caller, 1));
      connection.pipeline().addFirst(new IdleLimit(config.get(ClientLimits.IDLE_TIME)));
    } else if (count(connection, beingRefused, MAX_BEING_REFUSED)) {
      LOG.debug("Refusing a connection of {}: too many are open", caller.name());
      connection
          .pipeline()
          .addFirst(new TooManyConnections(config.get(ClientLimits.CONNECTIONS), outcome));
    } else {
      connection.close();
    }
  }

  private static boolean count(Channel connection, AtomicInteger open, int most) {
    if (open.getAndUpdate(now -> Math.min(now + 1, most)) == most) {
      return false;
    }
    connection.closeFuture().addListener(closed -> open.decrementAndGet());
    return true;
  }
}
