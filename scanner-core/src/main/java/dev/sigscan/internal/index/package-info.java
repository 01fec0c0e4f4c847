/** Compiles the signature model into the tables that a scan runs on. */
@NullMarked
package dev.sigscan.internal.index;

import org.jspecify.annotations.NullMarked;
