/** Remembers which watched files have been scanned, and by which signatures. */
@NullMarked
package dev.sigscan.daemon.internal.seen;

import org.jspecify.annotations.NullMarked;
