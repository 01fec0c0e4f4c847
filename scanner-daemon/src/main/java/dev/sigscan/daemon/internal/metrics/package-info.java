/** The daemon's figures in Prometheus's format. Loaded only when HTTP is on. */
@NullMarked
package dev.sigscan.daemon.internal.metrics;

import org.jspecify.annotations.NullMarked;
