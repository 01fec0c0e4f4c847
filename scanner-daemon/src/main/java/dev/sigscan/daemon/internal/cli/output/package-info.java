/** What commands print, and their exit statuses. */
@NullMarked
package dev.sigscan.daemon.internal.cli.output;

import org.jspecify.annotations.NullMarked;
