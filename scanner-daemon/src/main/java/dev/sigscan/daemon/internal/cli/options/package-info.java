/** The flags that several commands share, and arguments as raw bytes. */
@NullMarked
package dev.sigscan.daemon.internal.cli.options;

import org.jspecify.annotations.NullMarked;
