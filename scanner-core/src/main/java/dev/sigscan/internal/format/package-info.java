/**
 * What a file format is, the registry of all formats, and the search for files inside others. The
 * formats themselves are in the packages below.
 */
@NullMarked
package dev.sigscan.internal.format;

import org.jspecify.annotations.NullMarked;
