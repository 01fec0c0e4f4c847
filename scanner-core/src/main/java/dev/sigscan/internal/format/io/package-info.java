/** Streams and readers of fields that the formats share. */
@NullMarked
package dev.sigscan.internal.format.io;

import org.jspecify.annotations.NullMarked;
