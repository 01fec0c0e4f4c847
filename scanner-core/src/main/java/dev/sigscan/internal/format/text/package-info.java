/** Files that are encoded as text. */
@NullMarked
package dev.sigscan.internal.format.text;

import org.jspecify.annotations.NullMarked;
