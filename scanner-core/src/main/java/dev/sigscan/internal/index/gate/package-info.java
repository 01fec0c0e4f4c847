/** Chooses the rare fragments that a rule needs (its gates), and the atoms to find them by. */
@NullMarked
package dev.sigscan.internal.index.gate;

import org.jspecify.annotations.NullMarked;
