/** YARA's rule language. */
@NullMarked
package dev.sigscan.internal.signature.yara;

import org.jspecify.annotations.NullMarked;
