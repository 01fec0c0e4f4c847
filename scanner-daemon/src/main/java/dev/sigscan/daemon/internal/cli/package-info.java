/** The command line. */
@NullMarked
package dev.sigscan.daemon.internal.cli;

import org.jspecify.annotations.NullMarked;
