/** Archives, which hold named files, and the table of those that have no reader. */
@NullMarked
package dev.sigscan.internal.format.archive;

import org.jspecify.annotations.NullMarked;
