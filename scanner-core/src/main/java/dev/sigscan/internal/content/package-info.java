/** Sized, random-access bytes: a file, memory, or a spooled stream. */
@NullMarked
package dev.sigscan.internal.content;

import org.jspecify.annotations.NullMarked;
