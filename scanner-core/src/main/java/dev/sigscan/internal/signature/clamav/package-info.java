/** Parsers of ClamAV's signature formats. */
@NullMarked
package dev.sigscan.internal.signature.clamav;

import org.jspecify.annotations.NullMarked;
