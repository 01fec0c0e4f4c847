/**
 * The public API: load a {@link dev.sigscan.Database}, give it to a {@link dev.sigscan.Scanner} and
 * read the {@link dev.sigscan.Report}. Everything under {@code internal} may change at any time,
 * and the interfaces here are to be used, not implemented.
 */
@NullMarked
package dev.sigscan;

import org.jspecify.annotations.NullMarked;
