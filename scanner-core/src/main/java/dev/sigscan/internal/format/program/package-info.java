/** Programs, installers and packers. */
@NullMarked
package dev.sigscan.internal.format.program;

import org.jspecify.annotations.NullMarked;
