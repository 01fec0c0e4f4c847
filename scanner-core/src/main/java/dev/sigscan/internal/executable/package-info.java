/** Readers for the headers of PE, ELF and Mach-O programs. */
@NullMarked
package dev.sigscan.internal.executable;

import org.jspecify.annotations.NullMarked;
