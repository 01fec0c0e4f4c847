/** PDF documents. */
@NullMarked
package dev.sigscan.internal.format.pdf;

import org.jspecify.annotations.NullMarked;
