/** Finds and opens signature files, ClamAV's signed .cvd containers among them. */
@NullMarked
package dev.sigscan.internal.load.source;

import org.jspecify.annotations.NullMarked;
