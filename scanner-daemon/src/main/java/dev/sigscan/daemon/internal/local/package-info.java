/** The signatures and list entries that admins add while the daemon runs. */
@NullMarked
package dev.sigscan.daemon.internal.local;

import org.jspecify.annotations.NullMarked;
