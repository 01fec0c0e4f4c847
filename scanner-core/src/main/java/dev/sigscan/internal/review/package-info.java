/** Finds signatures that load but are repeated, slow or likely to match too much. */
@NullMarked
package dev.sigscan.internal.review;

import org.jspecify.annotations.NullMarked;
