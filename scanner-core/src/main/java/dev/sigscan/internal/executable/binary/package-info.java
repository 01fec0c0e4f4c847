/** Reads the fields of a program's headers, with their bounds checked. */
@NullMarked
package dev.sigscan.internal.executable.binary;

import org.jspecify.annotations.NullMarked;
