/** 7z archives. */
@NullMarked
package dev.sigscan.internal.format.archive.sevenzip;

import org.jspecify.annotations.NullMarked;
