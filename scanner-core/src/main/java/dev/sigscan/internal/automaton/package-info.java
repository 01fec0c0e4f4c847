/** Byte strings in, (id, position) out. Knows nothing of signatures. */
@NullMarked
package dev.sigscan.internal.automaton;

import org.jspecify.annotations.NullMarked;
