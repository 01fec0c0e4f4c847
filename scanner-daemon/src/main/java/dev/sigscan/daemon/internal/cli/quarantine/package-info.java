/** The quarantine commands. */
@NullMarked
package dev.sigscan.daemon.internal.cli.quarantine;

import org.jspecify.annotations.NullMarked;
