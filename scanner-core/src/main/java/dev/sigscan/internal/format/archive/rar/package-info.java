/** RAR archives. */
@NullMarked
package dev.sigscan.internal.format.archive.rar;

import org.jspecify.annotations.NullMarked;
