/** Commands with the flags, output and exit status of clamscan, clamdscan and clamd. */
@NullMarked
package dev.sigscan.daemon.internal.standin;

import org.jspecify.annotations.NullMarked;
