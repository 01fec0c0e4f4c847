/** Fast loops that say where an atom may start, so that the automaton can skip the rest. */
@NullMarked
package dev.sigscan.internal.prefilter;

import org.jspecify.annotations.NullMarked;
