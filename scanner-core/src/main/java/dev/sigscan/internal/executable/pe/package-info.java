/** The structures of a PE program, and YARA's view of them. */
@NullMarked
package dev.sigscan.internal.executable.pe;

import org.jspecify.annotations.NullMarked;
