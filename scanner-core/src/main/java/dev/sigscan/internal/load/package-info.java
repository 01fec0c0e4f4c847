/** Compiles signature files into segments, caches those, and joins them into a database. */
@NullMarked
package dev.sigscan.internal.load;

import org.jspecify.annotations.NullMarked;
