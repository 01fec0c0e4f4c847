/** The db commands: checking, changing, packing and installing signatures. */
@NullMarked
package dev.sigscan.daemon.internal.cli.db;

import org.jspecify.annotations.NullMarked;
