/** The JSON dialect: one object a line, as docs/protocol.md describes. */
@NullMarked
package dev.sigscan.daemon.internal.protocol.json;

import org.jspecify.annotations.NullMarked;
