/** Flat arrays in files, and the packed form of the signature model. */
@NullMarked
package dev.sigscan.internal.store;

import org.jspecify.annotations.NullMarked;
