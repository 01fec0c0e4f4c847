/** Makes harmless files that signatures hit. */
@NullMarked
package dev.sigscan.internal.sample;

import org.jspecify.annotations.NullMarked;
