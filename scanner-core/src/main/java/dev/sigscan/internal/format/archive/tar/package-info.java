/** Tar archives. */
@NullMarked
package dev.sigscan.internal.format.archive.tar;

import org.jspecify.annotations.NullMarked;
