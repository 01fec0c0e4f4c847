/** ZIP, tar, 7z, cpio, ar and the compressed streams. */
@NullMarked
package dev.sigscan.internal.unpack.archive;

import org.jspecify.annotations.NullMarked;
