/** The listening sockets, and what all protocols share: limits, flow control and stopping. */
@NullMarked
package dev.sigscan.daemon.internal.protocol;

import org.jspecify.annotations.NullMarked;
