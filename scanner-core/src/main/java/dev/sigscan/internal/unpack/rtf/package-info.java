/** Objects embedded in RTF documents. */
@NullMarked
package dev.sigscan.internal.unpack.rtf;

import org.jspecify.annotations.NullMarked;
