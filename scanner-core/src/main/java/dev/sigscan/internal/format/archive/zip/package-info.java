/** ZIP archives. */
@NullMarked
package dev.sigscan.internal.format.archive.zip;

import org.jspecify.annotations.NullMarked;
