package dev.sigscan.daemon.internal.protocol;

import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.service.Caller;
import io.netty.channel.Channel;
import io.netty.channel.unix.DomainSocketChannel;
import io.netty.util.AttributeKey;
import java.io.IOException;

/** Finds out who is at the other end of a connection. */
public final class Callers {
  private static final AttributeKey<Caller> CALLER = AttributeKey.valueOf(Callers.class, "caller");

  private Callers() {}

  /** The caller of a connection that {@link ConnectionLimits} has let in. */
  public static Caller of(Channel connection) {
    Caller known = connection.attr(CALLER).get();
    return known != null ? known : Caller.remote("an unknown client", Config.DEFAULTS);
  }

  static void identify(Channel connection, Config config) throws IOException {
    Caller caller =
        connection instanceof DomainSocketChannel local
            ? Caller.local(
                Credentials.ofPeer(local.fd().intValue()),
                Credentials.peerProcess(local.fd().intValue()),
                config)
            : Caller.remote(String.valueOf(connection.remoteAddress()), config);
    connection.attr(CALLER).set(caller);
  }
}
