/** Signed bundles of signature files: making, fetching, installing and rolling back. */
@NullMarked
package dev.sigscan.daemon.internal.update;

import org.jspecify.annotations.NullMarked;
