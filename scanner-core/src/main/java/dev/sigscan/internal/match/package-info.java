/** Runs an index over one content: gates, verification, conditions and hashes. */
@NullMarked
package dev.sigscan.internal.match;

import org.jspecify.annotations.NullMarked;
