/** Normalises JavaScript as ClamAV does. */
@NullMarked
package dev.sigscan.internal.normalize.script;

import org.jspecify.annotations.NullMarked;
