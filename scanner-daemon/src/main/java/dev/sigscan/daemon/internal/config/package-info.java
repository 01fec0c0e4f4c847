/** The daemon's settings, from a YAML file and from flags. */
@NullMarked
package dev.sigscan.daemon.internal.config;

import org.jspecify.annotations.NullMarked;
