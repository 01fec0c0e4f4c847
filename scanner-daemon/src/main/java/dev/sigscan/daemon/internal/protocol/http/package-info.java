/** The HTTP server: scans of uploaded content, health checks and metrics. */
@NullMarked
package dev.sigscan.daemon.internal.protocol.http;

import org.jspecify.annotations.NullMarked;
