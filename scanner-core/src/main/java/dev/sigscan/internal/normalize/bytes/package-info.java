/** The byte buffers that the normalisers share. */
@NullMarked
package dev.sigscan.internal.normalize.bytes;

import org.jspecify.annotations.NullMarked;
