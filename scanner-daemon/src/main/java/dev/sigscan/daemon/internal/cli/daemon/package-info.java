/** The commands that run the daemon and ask how it is, and its logging. */
@NullMarked
package dev.sigscan.daemon.internal.cli.daemon;

import org.jspecify.annotations.NullMarked;
