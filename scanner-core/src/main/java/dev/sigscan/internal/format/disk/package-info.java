/** Disk images and file systems. */
@NullMarked
package dev.sigscan.internal.format.disk;

import org.jspecify.annotations.NullMarked;
