/** The listening socket, and what all dialects on it share. */
@NullMarked
package dev.sigscan.daemon.internal.protocol;

import org.jspecify.annotations.NullMarked;
