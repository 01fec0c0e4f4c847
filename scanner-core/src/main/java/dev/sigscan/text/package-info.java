/**
 * Public helpers for programs that read typed files and word their messages as the library does.
 */
@NullMarked
package dev.sigscan.text;

import org.jspecify.annotations.NullMarked;
