/** Scans files in watched folders when their writer closes them or they are moved in. */
@NullMarked
package dev.sigscan.daemon.internal.watch;

import org.jspecify.annotations.NullMarked;
