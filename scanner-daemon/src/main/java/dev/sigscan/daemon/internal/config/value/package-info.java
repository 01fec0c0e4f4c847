/** Parses the values of settings: sizes, addresses, globs and the like. */
@NullMarked
package dev.sigscan.daemon.internal.config.value;

import org.jspecify.annotations.NullMarked;
