/** The scan command, in this process or through the daemon. */
@NullMarked
package dev.sigscan.daemon.internal.cli.scan;

import org.jspecify.annotations.NullMarked;
