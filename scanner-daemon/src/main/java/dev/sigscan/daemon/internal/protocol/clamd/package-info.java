/** The protocol of ClamAV's daemon, for its existing clients. */
@NullMarked
package dev.sigscan.daemon.internal.protocol.clamd;

import org.jspecify.annotations.NullMarked;
