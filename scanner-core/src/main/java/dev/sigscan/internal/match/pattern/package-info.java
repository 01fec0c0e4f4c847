/** Finds where gates and patterns occur in one content, a chunk at a time. */
@NullMarked
package dev.sigscan.internal.match.pattern;

import org.jspecify.annotations.NullMarked;
