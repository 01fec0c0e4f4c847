/** Archives. */
@NullMarked
package dev.sigscan.internal.format.archive;

import org.jspecify.annotations.NullMarked;
