/** What the parsers of all signature formats share. */
@NullMarked
package dev.sigscan.internal.signature.parse;

import org.jspecify.annotations.NullMarked;
