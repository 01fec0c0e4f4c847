/** The commands' connection to the daemon. */
@NullMarked
package dev.sigscan.daemon.internal.cli.client;

import org.jspecify.annotations.NullMarked;
