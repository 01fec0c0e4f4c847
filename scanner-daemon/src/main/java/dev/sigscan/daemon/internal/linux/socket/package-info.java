/** Unix sockets as Java lacks them: inherited, with datagrams, or passing descriptors. */
@NullMarked
package dev.sigscan.daemon.internal.linux.socket;

import org.jspecify.annotations.NullMarked;
