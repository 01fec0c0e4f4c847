/** Compressed streams, each of which holds one member. */
@NullMarked
package dev.sigscan.internal.format.compression;

import org.jspecify.annotations.NullMarked;
