/** Reads settings from a YAML file, a clamd.conf or clamd's flags. */
@NullMarked
package dev.sigscan.daemon.internal.config.source;

import org.jspecify.annotations.NullMarked;
