/** One model of patterns and conditions, which every signature format parses into. */
@NullMarked
package dev.sigscan.internal.signature;

import org.jspecify.annotations.NullMarked;
